package org.gramshare.custodian.synthesis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** A tree of one column on the columns before it. Each leaf holds its donors. */
final class Tree {
  /** The depth at which rpart stops too. It bounds the time on any data. */
  private static final int DEEPEST = 30;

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
    grow(root, 0, predictors, new SplitSearch(predictors, target, leafRows));
  }

  private void grow(Node node, int depth, List<RankedColumn> predictors, SplitSearch search) {
    Optional<SplitSearch.Split> best =
        depth < DEEPEST ? search.best(donors, node.from, node.to) : Optional.empty();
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
    grow(node.left, depth + 1, predictors, search);
    grow(node.right, depth + 1, predictors, search);
  }

  private int partition(Node node, int[] bins, BitSet leftBins) {
    int middle = node.from;
    for (int i = node.from; i < node.to; i++) {
      int row = donors[i];
      if (leftBins.get(bins[row])) {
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
      leaves.add(Arrays.copyOfRange(donors, node.from, node.to));
    }
  }

  /**
   * A random donor from the leaf in which a synthetic row falls. Its predictors are held by column.
   */
  int donor(double[][] predictors, int row, RandomGenerator random) {
    Node node = root;
    while (node.left != null && node.right != null) {
      double value = predictors[node.predictor][row];
      boolean left =
          node.leftLevels == null
              ? value <= node.threshold
              : node.leftLevels.get((int) value % RankedColumn.MOST_BINS);
      node = left ? node.left : node.right;
    }
    return donors[node.from + random.nextInt(node.to - node.from)];
  }
}
