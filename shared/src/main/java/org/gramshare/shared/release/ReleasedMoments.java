package org.gramshare.shared.release;

import java.util.List;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.ReleaseKind;

/**
 * What a release tells of the real rows, with one type for each {@link ReleaseKind}. Code that
 * depends on the kind switches on it with no default, so that a new kind is a compile error there.
 */
public sealed interface ReleasedMoments {
  /** The kind. */
  ReleaseKind kind();

  /** The number of real rows, as the release states it. */
  long n();

  /** The number of slots. */
  int width();

  /**
   * Every noiseless Gram matrix of real rows in it. These are what a later release could be
   * subtracted from.
   */
  List<Moments> exactMatrices();

  /** The Gram matrix of all the real rows. */
  record Exact(Moments gram) implements ReleasedMoments {
    @Override
    public ReleaseKind kind() {
      return ReleaseKind.EXACT;
    }

    @Override
    public long n() {
      return gram.n();
    }

    @Override
    public int width() {
      return gram.width();
    }

    @Override
    public List<Moments> exactMatrices() {
      return List.of(gram);
    }
  }
}
