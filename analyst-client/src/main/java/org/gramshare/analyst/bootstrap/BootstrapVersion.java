package org.gramshare.analyst.bootstrap;

/**
 * Which draws and which arithmetic. Stored studies are verified by replaying them, so a version
 * never changes its results: a faster bootstrap that gives other numbers is a new version.
 */
public enum BootstrapVersion {

  /** That of Gramshare 0.1. */
  V1,
  /** The same, but a large sample is resampled in {@link Bundles}. */
  V2;

  Bundles bundles(int rows, int draws) {
    return this == V1 ? Bundles.single(rows) : Bundles.of(rows, draws);
  }

  /** The oldest version that gives this one's results on a sample of so many rows. */
  public BootstrapVersion oldestAlike(int rows) {
    return bundles(rows, 0).layers() == 1 ? V1 : this;
  }
}
