package org.gramshare.analyst.bootstrap;

/**
 * Which draws and which arithmetic. Stored studies are verified by replaying them, so a version
 * never changes its results: a faster bootstrap that gives other numbers is a new version.
 */
public enum BootstrapVersion {
  /** That of Gramshare 0.1. */
  V1
}
