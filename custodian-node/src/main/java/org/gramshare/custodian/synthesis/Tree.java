package org.gramshare.custodian.synthesis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A tree of one column on the columns before it. Each leaf holds its donors. */
final class Tree {
  /** The depth at which rpart stops too. It bounds the time on any data. */
  private static final int DEEPEST = 30;

  /**
   * A tree on more predictors than this narrows its search as it goes down. A node hands on its
   * best number for each so many of its rows, but no fewer than the fewest. Among hundreds, a small
   * node's best would only be the luckiest. Alignment restores what that loses of the covariances.
   */
  private static final int WIDE = 24;

  private static final int ROWS_FOR_EACH_CANDIDATE = 256;
  private static final int FEWEST_CANDIDATES = 6;

  private final int[] donors;
  private final Node root;

  /** A run of donors, and unless it is a leaf, how they split. */
  private static final class Node {
    private final int from;
    private final int to;
    private int predictor;
    private double threshold;
    private @Nullable BitSet leftLevels;
    private @Nullable Node left;
    private @Nullable Node right;

    Node(int from, int to) {
      this.from = from;
      this.to = to;
    }
  }

  /** Grows on the given rows, which it keeps and reorders. */
  Tree(List<RankedColumn> predictors, RankedColumn target, int[] rows, int leafRows) {
    this.donors = rows;
    this.root = new Node(0, rows.length);
    SplitSearch search = new SplitSearch(predictors, target, leafRows);

    int[] all = IntStream.range(0, predictors.size()).toArray();
    grow(
        root,
        0,
        predictors,
        search,
        all,
        search.keepsHistograms(rows.length) ? search.histograms(rows, all) : null);
  }

  private void grow(
      Node node,
      int depth,
      List<RankedColumn> predictors,
      SplitSearch search,
      int[] candidates,
      @Nullable Histograms kept) {
    Optional<SplitSearch.Split> best =
        depth < DEEPEST ? search.best(rowsOf(node), candidates, kept) : Optional.empty();
    if (best.isEmpty()) {
      return;
    }
    RankedColumn predictor = predictors.get(best.get().predictor());
    BitSet leftBins = best.get().leftBins();
    node.predictor = best.get().predictor();
    if (predictor.column().isFactor()) {
      node.leftLevels = leftBins;
    } else {
      node.threshold = predictor.upperEdge(leftBins.length() - 1);
    }
    int middle = partition(node, predictor.bins(), leftBins);
    node.left = new Node(node.from, middle);
    node.right = new Node(middle, node.to);

    int[] next =
        kept == null || predictors.size() <= WIDE
            ? candidates
            : kept.narrowTo(
                Math.max(FEWEST_CANDIDATES, (node.to - node.from) / ROWS_FOR_EACH_CANDIDATE));
    boolean leftIsSmaller = middle - node.from < node.to - middle;
    Node smaller = leftIsSmaller ? node.left : node.right;
    Node larger = leftIsSmaller ? node.right : node.left;
    Histograms ofLarger = search.keepsHistograms(larger.to - larger.from) ? kept : null;
    Histograms ofSmaller = null;
    if (ofLarger != null && search.keepsHistograms(smaller.to - smaller.from)) {
      ofSmaller = search.histograms(rowsOf(smaller), next);
      ofLarger.subtract(ofSmaller);
    } else if (ofLarger != null) {
      search.takeOut(rowsOf(smaller), ofLarger);
    }
    // The smaller goes first, so that few histograms wait.
    grow(smaller, depth + 1, predictors, search, next, ofSmaller);
    grow(larger, depth + 1, predictors, search, next, ofLarger);
  }

  private int[] rowsOf(Node node) {
    return Arrays.copyOfRange(donors, node.from, node.to);
  }

  private int partition(Node node, byte[] bins, BitSet leftBins) {
    int middle = node.from;
    for (int i = node.from; i < node.to; i++) {
      int row = donors[i];
      if (leftBins.get(bins[row] & 0xff)) {
        donors[i] = donors[middle];
        donors[middle++] = row;
      }
    }
    return middle;
  }

  /** The donors of each leaf. */
  List<int[]> leaves() {
    List<int[]> leaves = new ArrayList<>();
    collect(root, leaves);
    return leaves;
  }

  private void collect(Node node, List<int[]> leaves) {
    if (node.left != null && node.right != null) {
      collect(node.left, leaves);
      collect(node.right, leaves);
    } else {
      leaves.add(rowsOf(node));
    }
  }

  /**
   * Finds the leaves in which some synthetic rows fall. Their predictors are held by column, so the
   * rows go down the tree together, and each node reads one column.
   */
  Placing place(double[][] predictors, int from, int to) {
    Placing placing = new Placing(predictors, from, to);
    placing.route(root, 0, to - from);
    return placing;
  }

  /** Some synthetic rows, each in its leaf. */
  final class Placing {
    private final double[][] predictors;
    private final int first;
    private final int[] rows;
    private final int[] goingRight;
    private final int[] leafStarts;
    private final int[] leafSizes;

    private Placing(double[][] predictors, int from, int to) {
      this.predictors = predictors;
      this.first = from;
      this.rows = IntStream.range(from, to).toArray();
      this.goingRight = new int[rows.length];
      this.leafStarts = new int[rows.length];
      this.leafSizes = new int[rows.length];
    }

    /** A random donor from a row's leaf. */
    int donor(int row, RandomGenerator random) {
      return donors[leafStarts[row - first] + random.nextInt(leafSizes[row - first])];
    }

    private void route(Node node, int from, int to) {
      if (node.left == null || node.right == null) {
        for (int i = from; i < to; i++) {
          leafStarts[rows[i] - first] = node.from;
          leafSizes[rows[i] - first] = node.to - node.from;
        }
      } else if (from < to) {
        int middle = split(node, from, to);
        route(node.left, from, middle);
        route(node.right, middle, to);
      }
    }

    /** Each row is written to both sides, and one keeps it, which needs no branch. */
    private int split(Node node, int from, int to) {
      double[] column = predictors[node.predictor];
      BitSet levels = node.leftLevels;
      int left = from;
      int right = 0;
      for (int i = from; i < to; i++) {
        int row = rows[i];
        int step =
            levels == null
                ? (int) (Double.doubleToRawLongBits(node.threshold - column[row] + 0.0) >>> 63)
                : levels.get((int) column[row] % RankedColumn.MOST_BINS) ? 0 : 1;
        rows[left] = row;
        goingRight[right] = row;
        left += 1 - step;
        right += step;
      }
      System.arraycopy(goingRight, 0, rows, left, right);
      return left;
    }
  }
}
