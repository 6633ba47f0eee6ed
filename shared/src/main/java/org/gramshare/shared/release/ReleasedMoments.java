package org.gramshare.shared.release;

import static org.gramshare.shared.Reason.INVALID_DATA;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.data.Groups;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.ReleaseKind;
import org.gramshare.shared.data.Strata;
import org.gramshare.shared.data.Stratum;
import org.gramshare.shared.identity.NodeCard;

/**
 * What a release tells of the real rows, with one type for each {@link ReleaseKind}. Code that
 * depends on the kind switches on it with no default, so that a new kind is a compile error there.
 */
public sealed interface ReleasedMoments {
  /** The kind. */
  ReleaseKind kind();

  /** The Gram matrix of all the rows. If it has noise in it, it knows that. */
  Moments gram();

  /** The number of real rows, as the release states it. */
  default long n() {
    return gram().n();
  }

  /** The number of slots. */
  default int width() {
    return gram().width();
  }

  /**
   * Every noiseless Gram matrix of real rows in it. These are what a later release could be
   * subtracted from.
   */
  List<Matrix> exactMatrices();

  /** Its groups, if it is released by a column. */
  default Optional<Groups> groups() {
    return Optional.empty();
  }

  /**
   * A noiseless Gram matrix.
   *
   * @param group whose it is, unless it is all the rows'
   * @param imputation which it is of, from 0
   */
  record Matrix(Moments moments, Optional<Groups.Group> group, int imputation) {
    static Matrix ofAll(Moments moments) {
      return new Matrix(moments, Optional.empty(), 0);
    }
  }

  /**
   * The sum over a consortium.
   *
   * @param gram the Gram matrix of all its members' rows
   * @param statements each member's, in the roster's order
   */
  record Consortium(Moments gram, Strata strata, Call call, List<Statement> statements)
      implements ReleasedMoments {
    /**
     * Checks that the strata hold each member and each row once.
     *
     * @throws GramshareException if they do not
     */
    public Consortium {
      statements = List.copyOf(statements);
      List<String> roster = call.roster().stream().map(NodeCard::name).toList();
      if (!statements.stream().map(statement -> statement.member().name()).toList().equals(roster)
          || !strata.all().stream()
              .flatMap(stratum -> stratum.members().stream())
              .sorted()
              .toList()
              .equals(roster.stream().sorted().toList())
          || strata.all().stream().anyMatch(stratum -> stratum.rows() > gram.n())
          || strata.all().stream().mapToLong(Stratum::rows).sum() != gram.n()
          || strata.roundingVariances().size() != gram.width()) {
        throw INVALID_DATA.error("Its strata do not add up to its roster and its Gram matrix.");
      }
    }

    @Override
    public ReleaseKind kind() {
      return ReleaseKind.CONSORTIUM;
    }

    @Override
    public List<Matrix> exactMatrices() {
      return List.of(Matrix.ofAll(gram));
    }

    /** Whether it belongs in a manifest of this node, under this plan, with so large a sample. */
    boolean suits(String node, Optional<PlanUse> plan, int sampleRows) {
      return call.lead().name().equals(node)
          && plan.filter(use -> use.signed().id().equals(call.planId())).isPresent()
          && strata.all().stream().mapToLong(Stratum::sampleRows).sum() == sampleRows;
    }
  }

  /** The Gram matrices of several imputations, within their mean. */
  record Imputed(Moments gram) implements ReleasedMoments {
    /**
     * Checks that it has them.
     *
     * @throws GramshareException if it does not
     */
    public Imputed {
      if (gram.imputations().isEmpty()) {
        throw INVALID_DATA.error("An imputed release needs its imputations.");
      }
    }

    @Override
    public ReleaseKind kind() {
      return ReleaseKind.IMPUTED;
    }

    @Override
    public List<Matrix> exactMatrices() {
      return IntStream.range(0, gram.imputations().size())
          .mapToObj(m -> new Matrix(gram.imputations().get(m), Optional.empty(), m))
          .toList();
    }
  }

  /** A differentially private Gram matrix. */
  record Private(Moments gram) implements ReleasedMoments {
    /**
     * Checks that it knows its noise.
     *
     * @throws GramshareException if it does not
     */
    public Private {
      if (gram.noise().isEmpty()) {
        throw INVALID_DATA.error("A private release needs noise.");
      }
    }

    @Override
    public ReleaseKind kind() {
      return ReleaseKind.PRIVATE;
    }

    @Override
    public List<Matrix> exactMatrices() {
      return List.of();
    }
  }

  /** The Gram matrix of all the real rows, and those of any groups. */
  record Exact(Moments gram, Optional<Groups> groups) implements ReleasedMoments {
    /**
     * Checks that the groups hold each row once.
     *
     * @throws GramshareException if they do not
     */
    public Exact {
      if (groups
          .map(Groups::all)
          .map(Groups::momentsOf)
          .filter(sum -> sum.n() != gram.n() || sum.width() != gram.width())
          .isPresent()) {
        throw INVALID_DATA.error("Its groups do not add up to its Gram matrix.");
      }
    }

    /** With no groups. */
    public Exact(Moments gram) {
      this(gram, Optional.empty());
    }

    @Override
    public ReleaseKind kind() {
      return ReleaseKind.EXACT;
    }

    @Override
    public List<Matrix> exactMatrices() {
      return Stream.concat(
              Stream.of(Matrix.ofAll(gram)),
              groups.stream()
                  .flatMap(own -> own.all().stream())
                  .map(group -> new Matrix(group.moments(), Optional.of(group), 0)))
          .toList();
    }
  }
}
