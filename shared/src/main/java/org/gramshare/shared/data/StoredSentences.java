package org.gramshare.shared.data;

import java.util.List;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Reads the changes of a release that has only sentences. Those releases are signed, so the
 * wordings here are a stored format: they stay as they are, however {@link Change#sentence} is
 * reworded.
 */
final class StoredSentences {
  /** Few enough digits to be finite. */
  private static final String NUMBER = "-?\\d{1,308}(?:\\.\\d{1,400})?";

  private static final List<Wording> WORDINGS =
      List.of(
          new Wording(
              "(.+): values below (" + NUMBER + ") were raised to it\\.",
              found -> new Change.BottomCoded(found.group(1), Double.parseDouble(found.group(2)))),
          new Wording(
              "(.+): values above (" + NUMBER + ") were lowered to it\\.",
              found -> new Change.TopCoded(found.group(1), Double.parseDouble(found.group(2)))),
          new Wording(
              "(.+): missing values were filled with (" + NUMBER + ")\\.",
              found -> new Change.Filled(found.group(1), Double.parseDouble(found.group(2)))),
          new Wording(
              "(.+): some cells, such as those beyond a limit, were recoded as ("
                  + NUMBER
                  + "(?:, "
                  + NUMBER
                  + ")*+)\\.",
              found ->
                  new Change.Recoded(
                      found.group(1),
                      Stream.of(found.group(2).split(", ", -1)).map(Double::valueOf).toList())),
          new Wording(
              "(.+): the spec's codes for missing were read as missing\\.",
              found -> new Change.MissingCodesRead(found.group(1))),
          new Wording(
              "(.+): missing values are the level (\\(missing\\))\\.",
              found -> new Change.MissingAsLevel(found.group(1), found.group(2))),
          new Wording(
              "(?>(.+?): the level ')(.*)' was made by merging\\.",
              found -> new Change.Merged(found.group(1), found.group(2))),
          new Wording(
              "Only each person's (first|last) row was kept\\.",
              found -> new Change.OneRowKept(found.group(1).equals("first"))),
          new Wording(
              "Incomplete rows were dropped\\.", found -> new Change.IncompleteRowsDropped()));

  private record Wording(Pattern pattern, Function<MatchResult, Change> meaning) {
    Wording(String pattern, Function<MatchResult, Change> meaning) {
      this(Pattern.compile(pattern, Pattern.DOTALL), meaning);
    }
  }

  private StoredSentences() {}

  static Change read(String sentence) {
    for (Wording wording : WORDINGS) {
      Matcher found = wording.pattern().matcher(sentence);
      if (found.matches()) {
        return wording.meaning().apply(found);
      }
    }
    return new Change.Other(sentence.substring(0, Math.max(0, sentence.indexOf(": "))), sentence);
  }
}
