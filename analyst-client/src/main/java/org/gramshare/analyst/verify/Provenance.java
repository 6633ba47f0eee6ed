package org.gramshare.analyst.verify;

import java.time.Instant;

/**
 * Where a release came from, as its signatures prove.
 *
 * @param node the node that published it
 * @param dataset its dataset
 * @param version its version of that dataset, from 1
 * @param releaseId the SHA-256 of its manifest, in hexadecimal; every analyst gets the same
 * @param publishedAt when it was published
 * @param cardFingerprint the pinned card that it was checked against
 * @param signingKey the fingerprint of the key that signed it
 * @param receipt the node's record of handing it over
 */
public record Provenance(
    String node,
    String dataset,
    int version,
    String releaseId,
    Instant publishedAt,
    String cardFingerprint,
    String signingKey,
    Receipt receipt) {

  /**
   * A signed entry of the node's audit log.
   *
   * @param event "fetch" or "export"
   * @param analyst who received the release
   * @param analystKey the fingerprint of their card
   * @param study the study that it was granted for
   * @param nonce the analyst's nonce, in hexadecimal; empty for an export
   * @param time when it was handed over
   * @param logIndex the entry's place in the log, from 0
   * @param signingKey the fingerprint of the key that signed the receipt
   * @param checkpoint the signed checkpoint of a log that is proved to hold the entry
   */
  public record Receipt(
      String event,
      String analyst,
      String analystKey,
      String study,
      String nonce,
      Instant time,
      long logIndex,
      String signingKey,
      String checkpoint) {}
}
