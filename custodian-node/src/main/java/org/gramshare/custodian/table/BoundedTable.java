package org.gramshare.custodian.table;

import static org.gramshare.shared.Reason.SPEC_INCOMPLETE;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.custodian.spec.Domain;
import org.gramshare.custodian.spec.Obstacle;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;

/**
 * A source read for a private release: one row for each person, within a {@link Domain}. Adding a
 * person to the source adds at most one row here, and changes no other. It may have no rows.
 * Closing it frees the temporary file of a large table.
 */
public final class BoundedTable implements AutoCloseable {
  private final Domain domain;
  private final RawTable raw;
  private final OneRowEach persons;
  private final CodedRows coded;

  private BoundedTable(Domain domain, RawTable raw, OneRowEach persons, CodedRows coded) {
    this.domain = domain;
    this.raw = raw;
    this.persons = persons;
    this.coded = coded;
  }

  /**
   * Reads the source, once. No value in a cell is refused, and no level or size.
   *
   * @throws GramshareException if the spec leaves a bound open, the file is malformed, its header
   *     does not suit the spec, or it has no id and its rows seem not to be one person each. The
   *     guarantee is for tables without those faults
   */
  public static BoundedTable read(String location, DatasetSpec spec, LongConsumer progress) {
    Domain domain = Domain.of(spec.settlePeople());
    Set<String> wanted =
        Stream.concat(domain.measured().stream().map(Domain.Measured::source), spec.id().stream())
            .collect(Collectors.toSet());
    RawTable raw =
        TableRequest.read(
            location, spec, new Wanted.Named(wanted), TableRequest.Manner.ROW_BY_ROW, progress);
    try {
      List<Coding> codings =
          domain.measured().stream()
              .<Coding>map(column -> new BoundedCoding(column, column(raw, column.source())))
              .toList();
      Reading.checkSettingsAreUsed(spec, domain.schema(), raw);
      OneRowEach persons =
          raw.rows() == 0 ? OneRowEach.nobody(spec) : OneRowEach.find(raw, spec, new Typing(spec));
      persons
          .repetition()
          .filter(unused -> spec.id().isEmpty())
          .ifPresent(obstacle -> refuse(obstacle, "The guarantee covers one row of each person."));
      return new BoundedTable(domain, raw, persons, new CodedRows(codings, persons.unusedRows()));
    } catch (RuntimeException e) {
      raw.close();
      throw e;
    }
  }

  private static RawColumn column(RawTable raw, String name) {
    RawColumn column = raw.column(name);
    Conformity.ofHeader(column).ifPresent(obstacle -> refuse(obstacle, ""));
    return column;
  }

  /** As {@link Obstacle#raise}, but fixing is no way forward here. */
  private static void refuse(Obstacle obstacle, String why) {
    throw SPEC_INCOMPLETE
        .error(
            (obstacle.problem() + " " + why).strip()
                + (obstacle.remedies().isEmpty()
                    ? ""
                    : "\nTo go on, end the spec with:\nremedies:\n"
                        + Remedy.lines(obstacle.remedies()).stripTrailing()))
        .with("remedies", obstacle.remedies().stream().map(Remedy::yaml).toList());
  }

  /** What its rows can be. */
  public Domain domain() {
    return domain;
  }

  /**
   * Runs one pass over all the rows. A block's place is that of its first row in the source. Empty
   * if there are no rows.
   */
  public <T> Optional<T> aggregate(Aggregate<Rows, T> aggregate) {
    return raw.rows() == 0
        ? Optional.empty()
        : raw.aggregate(new OfCodedRows<>(domain.schema(), coded, aggregate));
  }

  private record OfCodedRows<T>(Schema schema, CodedRows coded, Aggregate<Rows, T> aggregate)
      implements Aggregate<RawBlock, Optional<T>> {
    @Override
    public Optional<T> of(RawBlock block, long firstRow) {
      return Optional.of(Rows.deriving(schema, coded.code(block, firstRow)))
          .filter(rows -> rows.count() > 0)
          .map(rows -> aggregate.of(rows, firstRow));
    }

    @Override
    public Optional<T> merge(Optional<T> earlier, Optional<T> later) {
      return Aggregate.mergeAny(aggregate, earlier, later);
    }
  }

  /**
   * The same rows with their exact Gram matrix, for a forecast that only the steward sees. Empty if
   * there are none.
   */
  public Optional<Table> exact() {
    return aggregate(new GramMatrix())
        .map(
            moments ->
                new Table() {
                  @Override
                  public Schema schema() {
                    return domain.schema();
                  }

                  @Override
                  public Moments moments() {
                    return moments;
                  }

                  @Override
                  public <T> T aggregate(Aggregate<Rows, T> aggregate) {
                    return BoundedTable.this.aggregate(aggregate).orElseThrow();
                  }
                });
  }

  /**
   * How the table was read, and how it fits its spec. This is exact, so it is for the steward
   * alone.
   */
  public Misfits misfits() {
    return Misfits.of(raw, domain, coded, persons);
  }

  @Override
  public void close() {
    raw.close();
  }
}
