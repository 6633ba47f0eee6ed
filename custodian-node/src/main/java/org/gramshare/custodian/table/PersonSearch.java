package org.gramshare.custodian.table;

import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import org.gramshare.custodian.spec.DatasetSpec;

/**
 * Looks for the identifier that repeats, which is the person's: by name if a name says so, and
 * otherwise by values.
 */
final class PersonSearch {
  /** Longer than a diagnosis code, which repeats among different people. */
  private static final Pattern LONG_TOKEN = Pattern.compile("[^.\\s]{6,}");

  /** A hospital or a diagnosis usually has more. */
  private static final int ROWS_OF_A_PERSON = 6;

  private final RawTable raw;
  private final DatasetSpec spec;
  private final Typing typing;

  /** A comparison sorts a whole column, so none is made twice. */
  private final Map<Compared, Integer> compared = new HashMap<>();

  private record Compared(RawColumn column, BitSet ignored) {}

  PersonSearch(RawTable raw, DatasetSpec spec, Typing typing) {
    this.raw = raw;
    this.spec = spec;
    this.typing = typing;
  }

  /**
   * Whether a column that is not released must be read to the end. It is asked after the first
   * rows.
   */
  boolean watches(RawColumn column) {
    return column.hint().namesPeople()
        || column.filledCells() == 0
        || isUnnamedIdentifier(column)
        || echo(column).isPresent()
        || counter(column).isPresent();
  }

  /** What the declared id is by its name, or with none, the best identifier that never repeats. */
  private Optional<NameHint> knownId() {
    return spec.id()
        .map(NameHint::of)
        .or(() -> uniqueId().map(RawColumn::hint).filter(NameHint::namesPeople));
  }

  /** Why people seem to have several rows, among the rows that the declared id leaves. */
  Optional<Suspect> repeated(BitSet surplus) {
    Optional<NameHint> declared = knownId();
    // Once the id is known to be the person's, any other column that repeats is some group's.
    boolean settled =
        declared.equals(Optional.of(NameHint.PERSON))
            || (!surplus.isEmpty() && !declared.equals(Optional.of(NameHint.EVENT)));
    List<RawColumn> candidates =
        raw.sourceColumns().stream()
            .filter(
                column ->
                    raw.isReadWhole(column)
                        && spec.mayBePerson(column.name())
                        && !spec.id().equals(Optional.of(column.name())))
            .toList();
    Optional<Suspect> named =
        candidates.stream()
            .filter(
                column -> settled ? column.hint() == NameHint.PERSON : column.hint().namesPeople())
            .filter(column -> isIdentifier(column) && repeats(column, surplus) > 0)
            .min(Comparator.comparing(RawColumn::hint))
            .map(column -> suspect(column, "by its name"));
    if (named.isPresent() || settled) {
      return named;
    }
    return echoing(candidates, surplus)
        .or(
            () ->
                candidates.stream()
                    .filter(column -> repeatsBeyondChance(column, surplus))
                    .findFirst()
                    .map(column -> suspect(column, "it looks like an identifier")))
        .or(
            () ->
                candidates.stream()
                    .flatMap(
                        column ->
                            counter(column)
                                .filter(unused -> repeats(column, surplus) > 0)
                                .map(
                                    counter ->
                                        suspect(
                                            column, "'" + counter.name() + "' counts up within it"))
                                .stream())
                    .findFirst())
        .or(() -> surplus.isEmpty() ? symptom() : Optional.empty());
  }

  private Optional<Suspect> echoing(List<RawColumn> candidates, BitSet surplus) {
    return candidates.stream()
        .flatMap(column -> echo(column).stream())
        .filter(echo -> repeats(echo.key(), surplus) > 0)
        .min(
            Comparator.<Echo, Boolean>comparing(echo -> !isIdentifier(echo.key()))
                .thenComparing(echo -> -echo.distinct()))
        .map(echo -> suspect(echo.key(), echo.evidence()));
  }

  /** Long numbers may be a measure, of which k draws from r values give about k²/2r repeats. */
  private boolean repeatsBeyondChance(RawColumn column, BitSet surplus) {
    if (!isUnnamedIdentifier(column)) {
      return false;
    }
    if (!column.tally().repeats() || Typing.mostly(column, LONG_TOKEN)) {
      return repeats(column, surplus) > 0;
    }
    NumberSummary numbers = column.numbers();
    double cells = (double) column.filledCells();
    return numbers.mean() >= 1e5
        && repeats(column, surplus)
            >= Math.min(
                cells / 10, 3 + 20 * cells * cells / (2 * (numbers.most() - numbers.least())));
  }

  /** In a table with no id at all: runs of the same traits, or whole rows that come twice. */
  private Optional<Suspect> symptom() {
    List<RawColumn> columns = raw.sourceColumns();
    if (knownId().filter(hint -> hint != NameHint.EVENT).isPresent()
        || columns.stream().anyMatch(column -> !spec.mayBePerson(column.name()))) {
      return Optional.empty();
    }
    return Runs.traits(
            columns.stream().filter(column -> typing.guess(column).kind().isUsable()).toList())
        .map(
            traits ->
                new Suspect(
                    traits.get(0),
                    Suspect.Standing.SYMPTOM,
                    "it comes in short runs, together with '" + traits.get(1).name() + "'"))
        .or(
            () ->
                columns.stream()
                    .filter(
                        column ->
                            column.textCells() == 0
                                && column.tally().distinct() > Typing.FEW_LEVELS
                                && column.tally().repeats())
                    .map(column -> Echo.of(column, columns))
                    .filter(echo -> echo.followers().size() > Math.max(3, 0.7 * columns.size()))
                    .findFirst()
                    .map(
                        echo ->
                            new Suspect(echo.key(), Suspect.Standing.SYMPTOM, echo.evidence())));
  }

  /** A name like a group's or a code's may be the person's, as "hospital number" is in Britain. */
  private Optional<Echo> echo(RawColumn column) {
    boolean misnamed =
        (column.hint() == NameHint.GROUP || column.hint() == NameHint.CODE)
            && column.numbers().whole();
    if (misnamed && column.tally().distinct() > Typing.FEW_LEVELS) {
      return Optional.of(Echo.of(column, raw.sourceColumns()))
          .filter(
              echo -> echo.isHeard() && echo.distinct() * ROWS_OF_A_PERSON >= column.head().length);
    }
    return couldBeId(column) && column.tally().distinct() > Typing.FEW_LEVELS
        ? Optional.of(Echo.of(column, raw.sourceColumns())).filter(Echo::isHeard)
        : Optional.empty();
  }

  private Optional<RawColumn> counter(RawColumn column) {
    return couldBeId(column) ? Runs.counter(column, raw.sourceColumns()) : Optional.empty();
  }

  private boolean couldBeId(RawColumn column) {
    return column.hint() == NameHint.NONE
        && (isIdentifier(column)
            || (typing.guess(column).kind() == Kind.MEASURE && column.numbers().whole()));
  }

  /**
   * A guess never overrules a declared id, or a column that is named as an id and does not repeat.
   */
  private Suspect suspect(RawColumn column, String evidence) {
    boolean rival = knownId().filter(hint -> hint != NameHint.EVENT).isPresent();
    boolean named = column.hint() == NameHint.EVENT || column.name().equalsIgnoreCase("id");
    boolean likely =
        column.hint() == NameHint.PERSON || (!rival && (named || isUnnamedIdentifier(column)));
    return new Suspect(
        column, likely ? Suspect.Standing.LIKELY : Suspect.Standing.POSSIBLE, evidence);
  }

  /** The identifier to propose as the id of a table in which nobody repeats. */
  Optional<RawColumn> uniqueId() {
    return raw.sourceColumns().stream()
        .filter(column -> column.hint().namesPeople() || column.hint() == NameHint.NONE)
        .filter(
            column ->
                isIdentifier(column)
                    && raw.isReadWhole(column)
                    && column.filledCells() == raw.rows())
        .sorted(Comparator.comparing(RawColumn::hint))
        .filter(column -> !column.tally().repeats() && repeats(column, new BitSet()) == 0)
        .findFirst();
  }

  /** The rows that repeat an earlier one's value. */
  int repeats(RawColumn column, BitSet ignored) {
    return compared.computeIfAbsent(
        new Compared(column, ignored),
        unused -> {
          AtomicInteger surplus = new AtomicInteger();
          raw.compare(
              column,
              ignored,
              DatasetSpec.Keep.FIRST,
              group -> surplus.addAndGet(group.surplusRows().length));
          return surplus.get();
        });
  }

  private boolean isUnnamedIdentifier(RawColumn column) {
    return column.hint() == NameHint.NONE && isIdentifier(column);
  }

  private boolean isIdentifier(RawColumn column) {
    return typing.guess(column).kind() == Kind.IDENTIFIER;
  }
}
