package org.gramshare.custodian.synthesis;

/** What balancing aims at in each round, counted from 0. */
public enum Schedule {
  /**
   * Everything, throughout. After six doublings a part outweighs all else, and one that lags even
   * then is out of the pool's reach.
   */
  STRAIGHT(8, 8, 8, 8),

  /**
   * For a model in which an extreme row changes the other rows' influence, as in a Cox model's risk
   * sets. Chasing products or standard errors that the pool cannot match would keep moving such
   * rows, so those are soon only held where they are.
   */
  CURVED(12, 5, 2, 4);

  private final int rounds;
  private final int doublingEnds;
  private final int productsEnd;
  private final int errorsEnd;

  Schedule(int rounds, int doublingEnds, int productsEnd, int errorsEnd) {
    this.rounds = rounds;
    this.doublingEnds = doublingEnds;
    this.productsEnd = productsEnd;
    this.errorsEnd = errorsEnd;
  }

  boolean isOver(int round) {
    return round == rounds;
  }

  /** Whether whatever part of a model lags may have its weight doubled. */
  boolean doubles(int round) {
    return round < doublingEnds;
  }

  boolean chasesProducts(int round) {
    return round < productsEnd;
  }

  boolean chasesStandardErrors(int round) {
    return round < errorsEnd;
  }
}
