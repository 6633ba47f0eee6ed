package org.gramshare.shared.data;

import static org.gramshare.shared.Reason.BAD_SETTING;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gramshare.shared.GramshareException;

/** The words of a {@link Condition}, and a place among them. */
final class ConditionTokens {
  private static final int MAX_LENGTH = 4_000;

  private static final Pattern SIGN = Pattern.compile("%in%|[<>=!]=|&&?|\\|\\|?|[<>=!(),]");
  private static final Pattern BARE_DAY = Pattern.compile("\\d{4}-\\d\\d-\\d\\d");
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d{1,3})?");
  private static final Pattern WORD = Pattern.compile("[\\p{L}._][\\p{L}\\p{M}\\d._]*");
  private static final Map<String, String> SYNONYMS =
      Map.of(
          "&&", "&", "and", "&", "AND", "&", "||", "|", "or", "|", "OR", "|", "not", "!", "NOT",
          "!", "=", "==");

  enum Category {
    SIGN,
    /** A name without backticks, which may also be a function's or a constant's. */
    WORD,
    NAME,
    NUMBER,
    TEXT,
    END
  }

  record Token(Category category, String text, int at) {}

  private final String text;
  private final List<Token> tokens = new ArrayList<>();
  private int next;

  ConditionTokens(String text) {
    if (text.length() > MAX_LENGTH) {
      throw BAD_SETTING.error(
          "A condition has %,d characters, and the limit is %,d. Shorten it."
              .formatted(text.length(), MAX_LENGTH));
    }
    this.text = Normalizer.normalize(text, Normalizer.Form.NFC);
    int at = 0;
    while (at < this.text.length()) {
      char first = this.text.charAt(at);
      if (Character.isWhitespace(first) || Character.isSpaceChar(first)) {
        at++;
      } else {
        at = "\"'`".indexOf(first) >= 0 ? readQuoted(at) : readBare(at);
      }
    }
    tokens.add(new Token(Category.END, "", at));
  }

  private int readQuoted(int start) {
    char quote = text.charAt(start);
    StringBuilder inside = new StringBuilder();
    int at = start + 1;
    while (at < text.length() && text.charAt(at) != quote) {
      at += text.charAt(at) == '\\' && at + 1 < text.length() ? 1 : 0;
      inside.append(text.charAt(at++));
    }
    if (at == text.length()) {
      throw error(start, "the " + quote + " is not closed");
    }
    tokens.add(new Token(quote == '`' ? Category.NAME : Category.TEXT, inside.toString(), start));
    return at + 1;
  }

  private int readBare(int at) {
    for (Map.Entry<Pattern, Category> kind :
        List.of(
            Map.entry(SIGN, Category.SIGN),
            Map.entry(BARE_DAY, Category.TEXT),
            Map.entry(NUMBER, Category.NUMBER),
            Map.entry(WORD, Category.WORD))) {
      Matcher word = kind.getKey().matcher(text).region(at, text.length());
      if (word.lookingAt()) {
        String sign = SYNONYMS.get(word.group());
        tokens.add(
            sign == null
                ? new Token(kind.getValue(), word.group(), at)
                : new Token(Category.SIGN, sign, at));
        return word.end();
      }
    }
    throw error(
        at,
        "'%s' has no meaning here. There is no arithmetic; a level goes in straight quotes, and an unusual name in `backticks`"
            .formatted(Character.toString(text.codePointAt(at))));
  }

  Token peek() {
    return tokens.get(next);
  }

  Token take() {
    Token token = peek();
    next += token.category() == Category.END ? 0 : 1;
    return token;
  }

  /** Takes the next token if it is this sign. */
  boolean takes(String sign) {
    boolean found = isSign(peek(), sign);
    next += found ? 1 : 0;
    return found;
  }

  /** Takes the next two tokens if they open a call of this function. */
  boolean takesCall(String function) {
    boolean found =
        peek().category() == Category.WORD
            && peek().text().equals(function)
            && isSign(tokens.get(next + 1), "(");
    next += found ? 2 : 0;
    return found;
  }

  private static boolean isSign(Token token, String sign) {
    return token.category() == Category.SIGN && token.text().equals(sign);
  }

  void expect(String sign) {
    if (!takes(sign)) {
      throw error(peek().at(), "'" + sign + "' is missing");
    }
  }

  GramshareException error(int at, String problem) {
    return BAD_SETTING.error(
        "The condition '%.200s' cannot be read %s: %s."
            .formatted(
                text, at < text.length() ? "at character " + (at + 1) : "at its end", problem));
  }
}
