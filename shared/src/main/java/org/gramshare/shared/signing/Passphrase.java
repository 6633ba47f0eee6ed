package org.gramshare.shared.signing;

import static java.util.Objects.requireNonNull;
import static org.gramshare.shared.GramshareException.badInput;

import java.io.Console;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Where the passphrase of the private keys comes from. It is asked for only when it is needed. */
public final class Passphrase {
  private final String variable;
  private final boolean protectsNewKeys;
  private char @Nullable [] secret;

  private Passphrase(String variable, char @Nullable [] secret, boolean protectsNewKeys) {
    this.variable = variable;
    this.secret = secret;
    this.protectsNewKeys = protectsNewKeys;
  }

  /** An environment variable, or else the terminal. If the variable is set, new keys use it. */
  public static Passphrase fromEnvironment(String variable) {
    String value = System.getenv(variable);
    boolean set = value != null && !value.isEmpty();
    return new Passphrase(variable, set ? requireNonNull(value).toCharArray() : null, set);
  }

  /** A passphrase that the caller holds. */
  public static Passphrase of(char[] secret) {
    return new Passphrase("the passphrase", secret.clone(), true);
  }

  /** The same source, but new keys are protected even if that means asking at the terminal. */
  public Passphrase required() {
    if (secret == null) {
      char[] first = ask("New passphrase: ");
      if (first.length == 0 || !Arrays.equals(first, ask("Again: "))) {
        throw badInput("The passphrases are empty or differ. Try again.");
      }
      secret = first;
    }
    return new Passphrase(variable, secret, true);
  }

  boolean protectsNewKeys() {
    return protectsNewKeys;
  }

  synchronized char[] reveal() {
    if (secret == null) {
      secret = ask("Passphrase: ");
    }
    return secret;
  }

  @SuppressWarnings("SystemConsoleNull") // Java 17 has no other way to tell.
  private char[] ask(String prompt) {
    Console console = System.console();
    char[] typed = console == null ? null : console.readPassword("%s", prompt);
    if (typed == null) {
      throw badInput(
          "The private keys need a passphrase. Set " + variable + ", or use a terminal.");
    }
    return typed;
  }
}
