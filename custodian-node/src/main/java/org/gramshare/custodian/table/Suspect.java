package org.gramshare.custodian.table;

/**
 * A column whose repeats suggest that people have several rows.
 *
 * @param evidence why, in words
 */
record Suspect(RawColumn column, Standing standing, String evidence) {
  /** How far it can be trusted to name the person. */
  enum Standing {
    /** Enough for a remedy to make it the id. */
    LIKELY,
    /** It could as well name a family or a matched set, so only the steward can make it the id. */
    POSSIBLE,
    /** A measure, which shows the repeats but cannot name anyone. */
    SYMPTOM
  }
}
