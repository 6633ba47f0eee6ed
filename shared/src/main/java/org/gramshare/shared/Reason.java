package org.gramshare.shared;

import org.gramshare.shared.GramshareException.Kind;

/**
 * Why something failed, for programs. A code keeps its meaning and its kind in every later version,
 * while messages may be reworded. Later versions add reasons, so fall back on the kind.
 */
public enum Reason {
  /** Bad input that a plugin or a host has not told apart. */
  BAD_INPUT("bad-input", Kind.BAD_INPUT),
  /** An option or argument is unknown, missing or out of range. */
  BAD_OPTION("bad-option", Kind.BAD_INPUT),
  /** A node, analyst, dataset or study cannot have that name. */
  BAD_NAME("bad-name", Kind.BAD_INPUT),
  /** A spec, a policy or a study file has a mistake. */
  BAD_SETTING("bad-setting", Kind.BAD_INPUT),
  /** The locale cannot decode an argument, a path or a passphrase. */
  UNDECODABLE_TEXT("undecodable-text", Kind.BAD_INPUT),
  /** A file cannot be read or written. */
  FILE_ACCESS("file-access", Kind.BAD_INPUT),
  /** Writing there would lose something. */
  WOULD_OVERWRITE("would-overwrite", Kind.BAD_INPUT),
  /** The folder is not a node's or an analyst's home. */
  NOT_A_HOME("not-a-home", Kind.BAD_INPUT),
  /** A card, a key or a study's folder is damaged, or is something else. */
  WRONG_FILE("wrong-file", Kind.BAD_INPUT),
  /** A file or a home was written by a newer version. */
  NEWER_FORMAT("newer-format", Kind.BAD_INPUT),
  /** The keys need a passphrase, and none was given. */
  NO_PASSPHRASE("no-passphrase", Kind.BAD_INPUT),
  /** The passphrase does not open a key. */
  WRONG_PASSPHRASE("wrong-passphrase", Kind.BAD_INPUT),
  /** The node was pinned without an address. */
  NO_ADDRESS("no-address", Kind.BAD_INPUT),
  /** The node found the request malformed. */
  REQUEST_REJECTED("request-rejected", Kind.BAD_INPUT),
  /** The node cannot listen on a port. */
  CANNOT_LISTEN("cannot-listen", Kind.BAD_INPUT),
  /** A driver's native library cannot be loaded. */
  NATIVE_LIBRARY("native-library", Kind.BAD_INPUT),
  /** The node serves no dataset of that name. */
  UNKNOWN_DATASET("unknown-dataset", Kind.BAD_INPUT),
  /** There is no such grant to revoke. */
  UNKNOWN_GRANT("unknown-grant", Kind.BAD_INPUT),
  /** An analyst's name or key already belongs to another card. */
  CARD_CONFLICT("card-conflict", Kind.BAD_INPUT),
  /** The table is in a format, or at a location, that no source reads. */
  UNSUPPORTED_SOURCE("unsupported-source", Kind.BAD_INPUT),
  /** The table's file is cut short or damaged. */
  DAMAGED_TABLE("damaged-table", Kind.BAD_INPUT),
  /** The table's header, rows or cells cannot be read as they are. */
  MALFORMED_TABLE("malformed-table", Kind.BAD_INPUT),
  /** A workbook has hidden rows or columns, and the spec does not say what to do with them. */
  HIDDEN_CELLS("hidden-cells", Kind.BAD_INPUT),
  /** A table, a cell or a sample is over a limit. */
  TOO_LARGE("too-large", Kind.BAD_INPUT),
  /** The query is not one read-only SELECT, or its URL holds a password. */
  UNSAFE_QUERY("unsafe-query", Kind.BAD_INPUT),
  /** The database did not answer the query. */
  QUERY_FAILED("query-failed", Kind.BAD_INPUT),
  /** The spec must decide something about the table first. */
  SPEC_INCOMPLETE("spec-incomplete", Kind.BAD_INPUT),
  /** A private release needs bounds, levels or an outcome that the spec does not give. */
  NO_BOUNDS("no-bounds", Kind.BAD_INPUT),
  /** The table has no column that can be released. */
  NO_COLUMNS("no-columns", Kind.BAD_INPUT),
  /** A column's values overflow, or a derived term is not defined for them. */
  VALUES_OUT_OF_RANGE("values-out-of-range", Kind.BAD_INPUT),
  /** A sample that was made elsewhere does not match the table. */
  BAD_SAMPLE("bad-sample", Kind.BAD_INPUT),
  /** A schema, moments or rows contradict themselves. */
  INVALID_DATA("invalid-data", Kind.BAD_INPUT),
  /** There is no column of that name. */
  UNKNOWN_COLUMN("unknown-column", Kind.BAD_INPUT),
  /** A factor has no such level, or has one that the spec does not list. */
  UNKNOWN_LEVEL("unknown-level", Kind.BAD_INPUT),
  /** The fit has no coefficient of that name. */
  UNKNOWN_COEFFICIENT("unknown-coefficient", Kind.BAD_INPUT),
  /** Some sites did not release a column of the model. */
  COLUMN_NOT_EVERYWHERE("column-not-everywhere", Kind.BAD_INPUT),
  /** The sites give a column different types, units or outcome levels. */
  CODINGS_DIFFER("codings-differ", Kind.BAD_INPUT),
  /** The same people would be counted twice. */
  REPEATED_SITE("repeated-site", Kind.BAD_INPUT),
  /** The formula is not well formed. */
  BAD_FORMULA("bad-formula", Kind.BAD_INPUT),
  /** The formula is over a limit. */
  FORMULA_TOO_LARGE("formula-too-large", Kind.BAD_INPUT),
  /** The formula is valid in R, but Gramshare does not fit it. */
  UNSUPPORTED_TERM("unsupported-term", Kind.BAD_INPUT),
  /** A term is not a linear combination of released columns. */
  TERM_NOT_RELEASED("term-not-released", Kind.BAD_INPUT),
  /** The outcome does not suit the family. */
  UNSUITABLE_OUTCOME("unsuitable-outcome", Kind.BAD_INPUT),
  /** A contrast is not a weighted sum of coefficients. */
  BAD_CONTRAST("bad-contrast", Kind.BAD_INPUT),
  /** A prediction's values are missing or unusable. */
  BAD_PREDICTION("bad-prediction", Kind.BAD_INPUT),
  /** The releases were made under plans that code a column of the model differently. */
  PLANS_DIFFER("plans-differ", Kind.BAD_INPUT),
  /** The node has no release under the plan, or the plan would replace another study's dataset. */
  WRONG_PLAN("wrong-plan", Kind.BAD_INPUT),
  /** A site merged levels that a term must tell apart. */
  LEVELS_MERGED("levels-merged", Kind.BAD_INPUT),
  /**
   * A roster has too few sites, a name or a key twice, a card with no agreement key, or not this
   * node.
   */
  BAD_ROSTER("bad-roster", Kind.BAD_INPUT),
  /** A plan leaves a number or a fill open, which a consortium needs fixed. */
  UNBOUNDED_PLAN("unbounded-plan", Kind.BAD_INPUT),
  /** A member's table lacks a column of the plan, or codes one otherwise. */
  NOT_AS_CALLED("not-as-called", Kind.BAD_INPUT),
  /** Some members' shares were not given. */
  MISSING_SHARE("missing-share", Kind.BAD_INPUT),
  /** A member's share was given twice. */
  REPEATED_SHARE("repeated-share", Kind.BAD_INPUT),
  /** A share answers another call, or is not a member's. */
  FOREIGN_SHARE("foreign-share", Kind.BAD_INPUT),
  /** The releases are of kinds that cannot be pooled, or the model does not suit their kind. */
  UNSUITABLE_KIND("unsuitable-kind", Kind.BAD_INPUT),

  /** A release was not made in groups by the column that is needed. */
  NO_GROUPS("no-groups", Kind.BAD_INPUT),
  /** The model, or a kind of release, has no likelihood to compare. */
  NO_LIKELIHOOD("no-likelihood", Kind.BAD_INPUT),
  /** The node has already given the other answer to a call. */
  CALL_ANSWERED("call-answered", Kind.REFUSED),
  /** A refusal that a plugin or a host has not told apart. */
  REFUSED("refused", Kind.REFUSED),
  /** The policy refuses to publish the release. */
  POLICY_REFUSAL("policy-refusal", Kind.REFUSED),
  /** The release would have more columns than any client accepts. */
  RELEASE_TOO_WIDE("release-too-wide", Kind.REFUSED),
  /** There is no grant, or the release is not served. */
  ACCESS_DENIED("access-denied", Kind.REFUSED),
  /** The node does not know the analyst's card. */
  UNKNOWN_ANALYST("unknown-analyst", Kind.REFUSED),
  /** A failed check that a plugin or a host has not told apart. */
  UNVERIFIED("unverified", Kind.UNVERIFIED),
  /** No card is pinned for the node. */
  NODE_NOT_PINNED("node-not-pinned", Kind.UNVERIFIED),
  /** The node, its card or its release is not the one that was pinned. */
  WRONG_NODE("wrong-node", Kind.UNVERIFIED),
  /** The signing key is not one of the node's. */
  UNTRUSTED_KEY("untrusted-key", Kind.UNVERIFIED),
  /** The signing key is distrusted, or only a distrusted key vouches for it. */
  DISTRUSTED_KEY("distrusted-key", Kind.UNVERIFIED),
  /** A node's keys do not follow from their endorsements. */
  BAD_KEY_CHAIN("bad-key-chain", Kind.UNVERIFIED),
  /** A signature is wrong, missing or malformed. */
  BAD_SIGNATURE("bad-signature", Kind.UNVERIFIED),
  /** A file's format, or a signed part's type, is not the one that was expected. */
  UNSUPPORTED_RELEASE("unsupported-release", Kind.UNVERIFIED),
  /** The release is of a kind that only a newer version reads. */
  UNKNOWN_KIND("unknown-kind", Kind.UNVERIFIED),
  /** The release is cut short, over a limit, or not well formed. */
  MALFORMED_RELEASE("malformed-release", Kind.UNVERIFIED),
  /** The sample is not the one that was signed. */
  ALTERED_SAMPLE("altered-sample", Kind.UNVERIFIED),
  /** The receipt is for another release, request or study. */
  WRONG_RECEIPT("wrong-receipt", Kind.UNVERIFIED),
  /** The receipt is not in the log that the node signed. */
  NOT_IN_LOG("not-in-log", Kind.UNVERIFIED),
  /** The node's log does not continue the one that it showed before. */
  LOG_FORKED("log-forked", Kind.UNVERIFIED),
  /** The node's own log, releases or card were altered or damaged. */
  DAMAGED_RECORDS("damaged-records", Kind.UNVERIFIED),
  /** A study's folder is not as it was run, or its results do not follow from its releases. */
  ALTERED_STUDY("altered-study", Kind.UNVERIFIED),
  /** A plan is damaged, or is not as its analyst signed it. */
  ALTERED_PLAN("altered-plan", Kind.UNVERIFIED),
  /** A call is not from the lead whose card was given. */
  UNCONFIRMED_LEAD("unconfirmed-lead", Kind.UNVERIFIED),
  /** A call or a refusal is damaged, or is not as it was signed. */
  ALTERED_CALL("altered-call", Kind.UNVERIFIED),
  /** A share is damaged, or is not as its member signed it. */
  ALTERED_SHARE("altered-share", Kind.UNVERIFIED),
  /** The shares add up to more than any rows within the plan's bounds could give. */
  SUM_OVERFLOW("sum-overflow", Kind.UNVERIFIED),
  /** The shares do not add up to a Gram matrix. */
  INVALID_SUM("invalid-sum", Kind.UNVERIFIED),

  /** The node cannot be reached. */
  UNREACHABLE("unreachable", Kind.UNREACHABLE),
  /** The node did not answer in time. */
  TIMED_OUT("timed-out", Kind.UNREACHABLE),
  /** The node is at a limit, or its database is locked. */
  BUSY("busy", Kind.UNREACHABLE),
  /** The proxy did not connect to the node. */
  PROXY_DECLINED("proxy-declined", Kind.UNREACHABLE),
  /** A model that cannot be estimated, for a cause that a plugin or a host has not told apart. */
  NOT_ESTIMABLE("not-estimable", Kind.NOT_ESTIMABLE),
  /** A term is constant, or follows from others. */
  ALIASED("aliased", Kind.NOT_ESTIMABLE),
  /** The outcome does not vary. */
  CONSTANT_OUTCOME("constant-outcome", Kind.NOT_ESTIMABLE),
  /** Missing values of the outcome were filled in. */
  FILLED_OUTCOME("filled-outcome", Kind.NOT_ESTIMABLE),
  /** There are no more rows than coefficients. */
  TOO_FEW_ROWS("too-few-rows", Kind.NOT_ESTIMABLE),
  /** Some terms separate the outcome, so their effects are infinite. */
  SEPARATION("separation", Kind.NOT_ESTIMABLE),
  /** The equation has no root, and no term is to blame. */
  NO_ROOT("no-root", Kind.NOT_ESTIMABLE),
  /** A mean overflows, or leaves the range of the link. */
  OUTSIDE_LINK("outside-link", Kind.NOT_ESTIMABLE),
  /** A coefficient's variance is zero, or overflows. */
  NO_STANDARD_ERROR("no-standard-error", Kind.NOT_ESTIMABLE),
  /** A column follows from others in the sample, though not in the real rows. */
  SAMPLE_LACKS_RANK("sample-lacks-rank", Kind.NOT_ESTIMABLE),
  /** A private release's noise is too large for some terms, or for the whole model. */
  SWAMPED("swamped", Kind.NOT_ESTIMABLE);

  private final String code;
  private final Kind kind;

  Reason(String code, Kind kind) {
    this.code = code;
    this.kind = kind;
  }

  /** The reason of a failure that was given only a kind. */
  static Reason general(Kind kind) {
    return switch (kind) {
      case BAD_INPUT -> BAD_INPUT;
      case REFUSED -> REFUSED;
      case UNVERIFIED -> UNVERIFIED;
      case UNREACHABLE -> UNREACHABLE;
      case NOT_ESTIMABLE -> NOT_ESTIMABLE;
    };
  }

  /** The name in JSON. */
  public String code() {
    return code;
  }

  /** The kind of failure, which decides the exit code. */
  public Kind kind() {
    return kind;
  }

  /** A failure for this reason. The message names the cause and the cure. */
  public GramshareException error(String message) {
    return new GramshareException(this, message);
  }
}
