package org.gramshare.shared;

/** A failure that a user can act on. Its message names the cause and the cure. */
public final class GramshareException extends RuntimeException {
  private static final long serialVersionUID = 1L;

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

  private final Kind kind;

  /** Makes a failure of the given kind. */
  public GramshareException(Kind kind, String message) {
    super(message);
    this.kind = kind;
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

  /** What went wrong. */
  public Kind kind() {
    return kind;
  }

  @Override
  public String getMessage() {
    return String.valueOf(super.getMessage());
  }
}
