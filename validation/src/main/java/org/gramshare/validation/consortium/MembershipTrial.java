package org.gramshare.validation.consortium;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.analyst.verify.Release;
import org.gramshare.shared.data.Change;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.data.Strata;
import org.gramshare.shared.numeric.Cholesky;
import org.gramshare.shared.numeric.Kernels;
import org.gramshare.shared.numeric.Matrices;
import org.hipparchus.linear.MatrixUtils;

/**
 * The membership attack on a consortium's release. A random half of each country's patients is
 * contributed. The attacker has the large countries' other half as a reference, and must tell the
 * small countries' members from their held-out patients.
 *
 * <p>With f a row's products, μ and Σ their mean and covariance in the reference, and f̄ the
 * released mean, the score is (f − μ)'Σ⁻¹(f̄ − μ) − (f − μ)'Σ⁻¹(f − μ)/2n.
 *
 * @param ofSum the AUC from the pooled Gram matrix
 * @param withTotals the same, with the score of the shared stratum's totals added
 * @param alone the AUC if each small country had released its own Gram matrix, which shows that the
 *     attack works
 */
public record MembershipTrial(
    int members, int heldOut, double ofSum, double withTotals, double alone) {
  /** A country with fewer complete rows is no stratum of its own in the whole trial. */
  private static final int SMALL = 200;

  /** Runs in an empty folder. The seed chooses the halves. */
  public static MembershipTrial run(Path folder, long seed) {
    StrokePatients patients = StrokePatients.read();
    List<StrokePatients.Patient> inside = new ArrayList<>();
    List<StrokePatients.Patient> members = new ArrayList<>();
    List<StrokePatients.Patient> heldOut = new ArrayList<>();
    List<StrokePatients.Patient> reference = new ArrayList<>();
    Random random = new Random(seed);
    for (List<StrokePatients.Patient> country :
        patients.all().stream()
            .filter(patient -> !patient.slots().isEmpty())
            .collect(
                Collectors.groupingBy(
                    StrokePatients.Patient::country,
                    TreeMap::new,
                    Collectors.toCollection(ArrayList::new)))
            .values()) {
      Collections.shuffle(country, random);
      List<StrokePatients.Patient> half = country.subList(0, country.size() / 2);
      inside.addAll(half);
      members.addAll(country.size() < SMALL ? half : List.of());
      (country.size() < SMALL ? heldOut : reference)
          .addAll(country.subList(half.size(), country.size()));
    }
    Release release = StrokeSum.release(folder, patients.write(inside, folder), unused -> {});
    return attack(release, members, heldOut, reference);
  }

  private static MembershipTrial attack(
      Release release,
      List<StrokePatients.Patient> members,
      List<StrokePatients.Patient> heldOut,
      List<StrokePatients.Patient> reference) {
    Moments gram = release.moments();
    Function<StrokePatients.Patient, double[]> slots = coding(release);
    Function<StrokePatients.Patient, double[]> products =
        slots.andThen(row -> products(row.length, j -> row[j], (j, k) -> row[j] * row[k]));
    Score onProducts = new Score(reference.stream().map(products).toList());
    double[] released =
        products(
            gram.width(),
            gram::mean,
            (j, k) -> gram.covariance(j, k) + gram.mean(j) * gram.mean(k));
    ToDoubleFunction<StrokePatients.Patient> ofSum =
        patient -> onProducts.of(products.apply(patient), released, gram.n());

    Strata strata = release.consortium().orElseThrow().strata();
    long shared = strata.shared().orElseThrow().rows();
    double[] sharedMeans =
        IntStream.range(0, gram.width())
            .mapToDouble(
                j ->
                    (gram.mean(j) * (double) gram.n()
                            - strata.all().stream()
                                .filter(own -> !own.isShared())
                                .mapToDouble(own -> own.totals().get(j))
                                .sum())
                        / (double) shared)
            .toArray();
    Score onSlots = new Score(reference.stream().map(slots).toList());

    Map<String, List<double[]>> byCountry =
        members.stream()
            .collect(
                Collectors.groupingBy(
                    StrokePatients.Patient::country,
                    Collectors.mapping(products, Collectors.toList())));
    ToDoubleFunction<StrokePatients.Patient> alone =
        patient -> {
          List<double[]> own = requireNonNull(byCountry.get(patient.country()));
          return onProducts.of(products.apply(patient), Score.mean(own), own.size());
        };
    return new MembershipTrial(
        members.size(),
        heldOut.size(),
        auc(members, heldOut, ofSum),
        auc(
            members,
            heldOut,
            patient ->
                ofSum.applyAsDouble(patient)
                    + onSlots.of(slots.apply(patient), sharedMeans, shared)),
        auc(members, heldOut, alone));
  }

  /** With half of the patients, the lead may have to merge a level. */
  private static Function<StrokePatients.Patient, double[]> coding(Release release) {
    Schema schema = release.schema();
    List<List<Integer>> sources = new ArrayList<>();
    for (Column column : schema.columns()) {
      List<Change.Merged> merges = release.disclosure().specChanges().merges(column);
      Stream<List<String>> parts =
          !column.isFactor()
              ? Stream.of(List.of(column.name()))
              : column.levels().stream()
                  .skip(1)
                  .map(
                      level ->
                          merges.stream()
                              .filter(merge -> merge.level().equals(level))
                              .findFirst()
                              .map(Change.Merged::members)
                              .orElse(List.of(level))
                              .stream()
                              .map(member -> column.name() + "=" + member)
                              .toList());
      parts.forEach(
          names -> sources.add(names.stream().map(StrokePatients.SLOTS::indexOf).toList()));
    }
    return patient ->
        sources.stream()
            .mapToDouble(parts -> parts.stream().mapToDouble(patient.slots()::get).sum())
            .toArray();
  }

  private static double[] products(
      int width, IntToDoubleFunction single, ToDoubleBiFunction<Integer, Integer> pair) {
    return IntStream.range(0, width)
        .boxed()
        .flatMapToDouble(
            j ->
                DoubleStream.concat(
                    DoubleStream.of(single.applyAsDouble(j)),
                    IntStream.rangeClosed(0, j).mapToDouble(k -> pair.applyAsDouble(j, k))))
        .toArray();
  }

  private static double auc(
      List<StrokePatients.Patient> members,
      List<StrokePatients.Patient> heldOut,
      ToDoubleFunction<StrokePatients.Patient> score) {
    double[] outside = heldOut.stream().mapToDouble(score).toArray();
    return members.stream()
        .mapToDouble(score)
        .flatMap(
            own -> Arrays.stream(outside).map(other -> own > other ? 1 : own == other ? 0.5 : 0))
        .average()
        .orElseThrow();
  }

  private static final class Score {
    private final double[] mean;
    private final Cholesky root;

    Score(List<double[]> reference) {
      this.mean = mean(reference);
      this.root =
          Cholesky.of(
              Matrices.covariance(
                      MatrixUtils.createRealMatrix(reference.toArray(double[][]::new))
                          .transpose()
                          .getData(),
                      reference.size())
                  .getData());
    }

    static double[] mean(List<double[]> rows) {
      double[] mean = new double[rows.get(0).length];
      rows.forEach(row -> Kernels.addScaled(mean, 1.0 / rows.size(), row));
      return mean;
    }

    double of(double[] row, double[] released, long people) {
      double[] own = root.forward(Kernels.minus(row, mean));
      return Kernels.dot(own, root.forward(Kernels.minus(released, mean)))
          - Kernels.dot(own, own) / (2 * (double) people);
    }
  }
}
