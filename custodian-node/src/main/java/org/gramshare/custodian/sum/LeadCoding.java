package org.gramshare.custodian.sum;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.shared.data.Change;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Derivation;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.data.Strata;
import org.gramshare.shared.data.Stratum;
import org.gramshare.shared.plan.PlannedData;
import org.gramshare.shared.solver.Combination;

/**
 * The sum's columns after the lead's merges and omissions. Each released slot is the sum of some of
 * the plan's slots, so everything that was summed can be recoded with no new round.
 */
final class LeadCoding {
  private final Schema whole;
  private final DatasetSpec spec;
  private final Schema schema;

  /** For each released slot, the plan's slots that add up to it. */
  private final List<List<Integer>> sources;

  private LeadCoding(Schema whole, DatasetSpec spec, Schema schema, List<List<Integer>> sources) {
    this.whole = whole;
    this.spec = spec;
    this.schema = schema;
    this.sources = sources;
  }

  static LeadCoding of(Sum sum, Moments pooled, DatasetSpec spec) {
    Layout layout = sum.gram().layout();
    Schema whole = layout.schema();
    List<Column> columns = new ArrayList<>();
    for (Column column : layout.data().measured().columns()) {
      if (spec.column(unitOf(column.name(), layout.data())).released()) {
        columns.add(column.isFactor() ? merged(column, whole, pooled, spec) : column);
      }
    }
    Schema measured = new Schema(columns);
    layout.data().terms().stream()
        .filter(
            term ->
                spec.column(term.term()).released()
                    && term.inputs().stream().allMatch(name -> measured.find(name).isPresent()))
        .forEach(term -> columns.addAll(term.expand(measured)));
    List<List<Integer>> sources = new ArrayList<>();
    for (int j = 0; j < columns.size(); j++) {
      List<List<Integer>> own = sourcesOf(columns.get(j), whole, spec);
      sources.addAll(own);
      if (!columns.get(j).isFactor()) {
        columns.set(j, typed(columns.get(j), own.get(0), sum));
      }
    }
    return new LeadCoding(whole, spec, new Schema(columns), sources);
  }

  /** A flag goes with its number. */
  private static String unitOf(String column, PlannedData data) {
    return data.column(column).isPresent()
        ? column
        : column.substring(0, column.length() - Change.Filled.FLAG_SUFFIX.length());
  }

  private static String releasedLevel(DatasetSpec spec, String column, String level) {
    List<String> names = spec.column(column).lineage(level);
    return names.get(names.size() - 1);
  }

  /**
   * A merged level takes its first member's place. So the plan's first level, which has no slot, is
   * in no released slot.
   */
  private static Column merged(Column factor, Schema whole, Moments pooled, DatasetSpec spec) {
    List<Combination> indicators = Combination.indicators(whole, whole.indexOf(factor.name()));
    Map<String, Long> counts = new LinkedHashMap<>();
    IntStream.range(0, indicators.size())
        .forEach(
            i ->
                counts.merge(
                    releasedLevel(spec, factor.name(), factor.levels().get(i)),
                    indicators.get(i).count(pooled),
                    Long::sum));
    List<String> levels =
        counts.keySet().stream().filter(level -> counts.getOrDefault(level, 0L) > 0).toList();
    return new Column(
        factor.name(),
        Column.Type.FACTOR,
        levels,
        Column.Sign.ANY,
        factor.label(),
        factor.unit(),
        null,
        levels.equals(factor.levels()) ? factor.event() : "");
  }

  private static List<List<Integer>> sourcesOf(Column column, Schema whole, DatasetSpec spec) {
    Derivation derivation = column.derivation();
    if (derivation != null) {
      return List.of(
          whole.columns().stream()
              .filter(
                  planned ->
                      planned.derivation() != null
                          && recoded(planned.derivation(), spec).equals(derivation))
              .map(planned -> whole.firstSlot(whole.indexOf(planned.name())))
              .toList());
    }
    int index = whole.indexOf(column.name());
    List<String> planned = whole.column(index).levels();
    return !column.isFactor()
        ? List.of(List.of(whole.firstSlot(index)))
        : column.levels().stream()
            .skip(1)
            .map(
                level ->
                    spec.column(column.name()).plannedMembers(level).stream()
                        .map(member -> whole.firstSlot(index) + planned.indexOf(member) - 1)
                        .toList())
            .toList();
  }

  private static Derivation recoded(Derivation derivation, DatasetSpec spec) {
    UnaryOperator<List<Derivation.Part>> renamed =
        parts ->
            parts.stream()
                .map(
                    part ->
                        part.level() == null
                            ? part
                            : new Derivation.Part(
                                part.column(), releasedLevel(spec, part.column(), part.level())))
                .toList();
    if (derivation instanceof Derivation.Product product) {
      return new Derivation.Product(renamed.apply(product.parts()));
    }
    return derivation instanceof Derivation.Interaction interaction
        ? new Derivation.Interaction(interaction.transforms(), renamed.apply(interaction.parts()))
        : derivation;
  }

  /** The sign is the one that the plan's bounds promise. The type shows in the exact sums. */
  private static Column typed(Column column, List<Integer> slots, Sum sum) {
    IntegerGram gram = sum.gram();
    Layout.Range range = gram.layout().range(slots.get(0));
    boolean flag =
        range.low() >= 0 && range.high() <= 1 && slots.stream().allMatch(gram::isIndicator);
    boolean integers =
        slots.stream()
            .allMatch(
                slot ->
                    gram.isWhole(slot, -1)
                        && gram.isWhole(slot, slot)
                        && sum.sample().stream()
                            .flatMapToDouble(sample -> Arrays.stream(sample.slot(slot)))
                            .allMatch(value -> value == Math.rint(value)));
    return new Column(
        column.name(),
        flag ? Column.Type.FLAG : integers ? Column.Type.WHOLE : Column.Type.NUMBER,
        List.of(),
        range.low() > 0
            ? Column.Sign.POSITIVE
            : range.low() == 0 ? Column.Sign.NON_NEGATIVE : Column.Sign.ANY,
        column.label(),
        column.unit(),
        column.derivation());
  }

  Schema schema() {
    return schema;
  }

  Moments apply(Moments moments) {
    return apply(moments, moments::mean);
  }

  private Moments apply(Moments moments, IntToDoubleFunction mean) {
    int width = sources.size();
    double[][] crossProducts = new double[width][width];
    for (int j = 0; j < width; j++) {
      for (int k = 0; k <= j; k++) {
        List<Integer> others = sources.get(k);
        double sum =
            sources.get(j).stream()
                .flatMapToDouble(a -> others.stream().mapToDouble(b -> moments.crossProduct(a, b)))
                .sum();
        crossProducts[j][k] = j == k ? Math.max(0, sum) : sum;
        crossProducts[k][j] = crossProducts[j][k];
      }
    }
    return Moments.of(
        moments.n(),
        added(mean).stream().mapToDouble(Double::doubleValue).toArray(),
        crossProducts);
  }

  private List<Double> added(IntToDoubleFunction ofSlot) {
    return sources.stream()
        .map(slots -> slots.stream().mapToDouble(ofSlot::applyAsDouble).sum())
        .toList();
  }

  /**
   * The mean of the sites that gave theirs is not released, since it would set the other small
   * sites apart.
   */
  Strata apply(Strata strata) {
    return new Strata(
        strata.all().stream()
            .map(
                stratum ->
                    stratum.isShared()
                        ? stratum
                        : new Stratum(
                            stratum.members(),
                            stratum.rows(),
                            added(stratum.totals()::get),
                            stratum.sampleRows()))
            .toList(),
        added(strata.roundingVariances()::get),
        strata
            .between()
            .map(
                between ->
                    new Strata.Between(between.sites(), apply(between.scatter(), slot -> 0))),
        strata.donorRows());
  }

  /**
   * A level that nobody has can be in a sample only by a member's fault, and is taken for the
   * first.
   */
  Rows apply(Rows sample) {
    return Rows.deriving(
        schema,
        schema.columns().stream()
            .filter(column -> column.derivation() == null)
            .map(
                column -> {
                  int index = whole.indexOf(column.name());
                  int[] places =
                      whole.column(index).levels().stream()
                          .mapToInt(
                              level ->
                                  Math.max(
                                      0,
                                      column
                                          .levels()
                                          .indexOf(releasedLevel(spec, column.name(), level))))
                          .toArray();
                  return column.isFactor()
                      ? Arrays.stream(sample.column(index))
                          .map(level -> places[(int) level])
                          .toArray()
                      : sample.column(index);
                })
            .toArray(double[][]::new));
  }
}
