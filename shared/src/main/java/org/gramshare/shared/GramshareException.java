package org.gramshare.shared;

import java.util.Map;

/**
 * A failure that a user can act on. Its message names the cause and the cure, for people. A program
 * reads its {@link #reason} and its {@link #fields}, and never the message.
 */
public final class GramshareException extends RuntimeException {
  private static final long serialVersionUID = 2L;

  /** What went wrong. Only {@link #UNREACHABLE} is worth retrying unchanged. */
  public enum Kind {
    /** Bad usage or input. */
    BAD_INPUT(2),
    /** Refused by the policy, or no grant. */
    REFUSED(3),
    /** A signature, hash, proof or pinned key did not check out. */
    UNVERIFIED(4),
    /** The node is down or busy. */
    UNREACHABLE(5),
    /** The model cannot be estimated. */
    NOT_ESTIMABLE(6);

    private final int exitCode;

    Kind(int exitCode) {
      this.exitCode = exitCode;
    }

    /** The status with which a command exits. */
    public int exitCode() {
      return exitCode;
    }
  }

  private final Reason reason;

  @SuppressWarnings("serial") // Always an unmodifiable LinkedHashMap of texts, numbers and lists.
  private Map<String, Object> fields = Map.of();

  /** Makes a failure of the given kind, with that kind's general reason. */
  public GramshareException(Kind kind, String message) {
    this(Reason.general(kind), message);
  }

  GramshareException(Reason reason, String message) {
    super(message);
    this.reason = reason;
  }

  /** Bad usage or input. */
  public static GramshareException badInput(String message) {
    return new GramshareException(Kind.BAD_INPUT, message);
  }

  /** Refused by the policy, or no grant. */
  public static GramshareException refused(String message) {
    return new GramshareException(Kind.REFUSED, message);
  }

  /** Verification failed. */
  public static GramshareException unverified(String message) {
    return new GramshareException(Kind.UNVERIFIED, message);
  }

  /** The node is down or busy. */
  public static GramshareException unreachable(String message) {
    return new GramshareException(Kind.UNREACHABLE, message);
  }

  /** The model cannot be estimated. */
  public static GramshareException notEstimable(String message) {
    return new GramshareException(Kind.NOT_ESTIMABLE, message);
  }

  /** Keeps the cause for a stack trace, and returns this failure. */
  public GramshareException because(Throwable cause) {
    initCause(cause);
    return this;
  }

  /** Adds a field, and returns this failure. A value is a number, a collection, or else text. */
  public GramshareException with(String field, Object value) {
    fields = Fields.plus(fields, field, value);
    return this;
  }

  /**
   * The same reason and fields in other words, which add what a caller knows. This is its cause.
   */
  public GramshareException restated(String message) {
    GramshareException restated = new GramshareException(reason, message);
    restated.fields = fields;
    return restated.because(this);
  }

  /** What went wrong. */
  public Kind kind() {
    return reason.kind();
  }

  /** Why. */
  public Reason reason() {
    return reason;
  }

  /**
   * What it is about, such as a "column" or a "file". Each is a string, a number or a list of
   * strings.
   */
  public Map<String, Object> fields() {
    return fields;
  }

  @Override
  public String getMessage() {
    return String.valueOf(super.getMessage());
  }
}
