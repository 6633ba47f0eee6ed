package org.gramshare.custodian.service;

import java.util.function.LongSupplier;

/** A rate with room for a burst. Safe for many threads. */
final class TokenBucket {
  private final double capacity;
  private final double perSecond;
  private final LongSupplier nanoTime;
  private double tokens;
  private long filledAt;

  TokenBucket(double capacity, double perSecond, LongSupplier nanoTime) {
    this.capacity = capacity;
    this.perSecond = perSecond;
    this.nanoTime = nanoTime;
    this.tokens = capacity;
    this.filledAt = nanoTime.getAsLong();
  }

  /** Takes a token if there is one. */
  synchronized boolean take() {
    long now = nanoTime.getAsLong();
    tokens = Math.min(capacity, tokens + (double) (now - filledAt) / 1e9 * perSecond);
    filledAt = now;
    if (tokens < 1) {
      return false;
    }
    tokens--;
    return true;
  }
}
