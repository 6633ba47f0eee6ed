package org.gramshare.shared.signing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.gramshare.shared.Reason.NO_PASSPHRASE;

import java.io.Console;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.text.SystemText;
import org.jspecify.annotations.Nullable;

/** Where the passphrase of the private keys comes from. It is asked for only when it is needed. */
public final class Passphrase {
  private final String variable;
  private final Terminal terminal;
  private final boolean protectsNewKeys;
  private char @Nullable [] secret;
  private volatile boolean openedWeakKey;

  /** Where a passphrase is typed. */
  interface Terminal {
    /** What was typed at the prompt, or null if there is nobody to ask. */
    char @Nullable [] ask(String prompt);
  }

  /** A secret that is known from the start also protects new keys. */
  Passphrase(String variable, char @Nullable [] secret, Terminal terminal) {
    this.variable = variable;
    this.terminal = terminal;
    this.secret = secret;
    this.protectsNewKeys = secret != null;
  }

  /** An environment variable, or else the terminal. If the variable is set, new keys use it. */
  public static Passphrase fromEnvironment(String variable) {
    String value = System.getenv(variable);
    return new Passphrase(
        variable,
        value == null || value.isEmpty() ? null : value.toCharArray(),
        Passphrase::askConsole);
  }

  /** A passphrase that the caller holds. */
  public static Passphrase of(char[] secret) {
    return new Passphrase("the passphrase", secret.clone(), Passphrase::askConsole);
  }

  /**
   * The same source, but new keys are protected even if that means asking at the terminal.
   *
   * @throws GramshareException if there is no terminal to ask at, or the two answers are empty or
   *     differ
   */
  public Passphrase required() {
    if (secret == null) {
      char[] first = ask("New passphrase: ");
      if (first.length == 0 || !Arrays.equals(first, ask("Again: "))) {
        throw NO_PASSPHRASE.error("The passphrases are empty or differ. Try again.");
      }
      secret = first;
    }
    return new Passphrase(variable, secret, terminal);
  }

  boolean protectsNewKeys() {
    return protectsNewKeys;
  }

  /** Whether a key has opened only with this passphrase's letters outside ASCII blanked out. */
  public boolean openedWeakKey() {
    return openedWeakKey;
  }

  /** Notes that the keys opened so far are no longer in use. */
  public void keysReplaced() {
    openedWeakKey = false;
  }

  /** The secret for a new key. One that lost letters in decoding would let others open the key. */
  char[] forNewKey() {
    checkWhole();
    return reveal();
  }

  /**
   * What the attempt gives with this passphrase. Version 0.1, under a locale that was not
   * installed, made keys with a mark in place of each byte outside ASCII, so that spelling is tried
   * too.
   */
  <T> Optional<T> unlock(Function<char[], Optional<T>> attempt) {
    String typed = new String(reveal());
    List<String> spellings =
        Stream.of(typed, blanked(typed, UTF_8), blanked(typed, ISO_8859_1)).distinct().toList();
    for (String spelling : spellings) {
      Optional<T> opened = attempt.apply(spelling.toCharArray());
      if (opened.isPresent()) {
        if (!SystemText.isWhole(spelling)) {
          openedWeakKey = true;
        }
        return opened;
      }
    }
    checkWhole();
    return Optional.empty();
  }

  /** The text as it arrives when it is sent in an encoding and read as ASCII. */
  private static String blanked(String text, Charset encoding) {
    String mark = String.valueOf(SystemText.REPLACEMENT);
    return text.codePoints()
        .mapToObj(Character::toString)
        .map(
            letter ->
                letter.charAt(0) < 128 || letter.equals(mark)
                    ? letter
                    : mark.repeat(letter.getBytes(encoding).length))
        .collect(joining());
  }

  private void checkWhole() {
    if (!SystemText.isWhole(CharBuffer.wrap(reveal()))) {
      throw SystemText.undecodable("The passphrase");
    }
  }

  private synchronized char[] reveal() {
    if (secret == null) {
      secret = ask("Passphrase: ");
    }
    return secret;
  }

  @SuppressWarnings("SystemConsoleNull") // Java 17 has no other way to tell.
  private static char @Nullable [] askConsole(String prompt) {
    Console console = System.console();
    return console == null ? null : console.readPassword("%s", prompt);
  }

  private char[] ask(String prompt) {
    char[] typed = terminal.ask(prompt);
    if (typed == null) {
      throw NO_PASSPHRASE.error(
          "The private keys need a passphrase. Set " + variable + ", or use a terminal.");
    }
    return typed;
  }
}
