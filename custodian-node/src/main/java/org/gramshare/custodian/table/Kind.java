package org.gramshare.custodian.table;

/** What a raw column is. */
enum Kind {
  PERSON("a person's id"),
  IDENTIFIER("an identifier"),
  DATE("a date or a time"),
  /** Digits that name something, and cannot be made levels until the spec says so. */
  CODE("a code"),
  CATEGORY("a category"),
  MEASURE("a measure"),
  /** A measure but for some cells. It is an error, never a silent category. */
  STRAYS("a number with cells that are not"),
  /** Numbers whose point or comma may be a decimal or thousands. */
  AMBIGUOUS("ambiguous"),
  FREE_TEXT("free text"),
  EMPTY("empty");

  private final String words;

  Kind(String words) {
    this.words = words;
  }

  boolean isUsable() {
    return this == MEASURE || this == CATEGORY;
  }

  @Override
  public String toString() {
    return words;
  }
}
