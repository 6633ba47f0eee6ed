package org.gramshare.validation.clinical;

import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gramshare.custodian.policy.Limit;
import org.gramshare.custodian.policy.Policy;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.custodian.synthesis.Cart;
import org.gramshare.custodian.synthesis.DeclaredModel;
import org.gramshare.custodian.synthesis.Sampler;
import org.gramshare.custodian.synthesis.Training;
import org.gramshare.custodian.table.Dataset;
import org.gramshare.custodian.table.Group;
import org.gramshare.custodian.table.Table;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.SiteData;
import org.gramshare.shared.text.Setting;
import org.gramshare.validation.harness.RealRows;
import org.gramshare.validation.harness.Scratch;

/**
 * A simulated table, read and sampled by the node's own code. The policy's trials of the sample are
 * left out for speed.
 */
record SimulatedSite(String name, String header, List<String> lines, String spec) {
  /** The release of its one group with this level, or if that is empty, of all of it. */
  SiteData release(Optional<String> group, SplittableRandom random) {
    DatasetSpec own = spec(spec);
    return read(
        own,
        whole -> {
          Table table =
              whole.groups().stream()
                  .filter(one -> group.equals(Optional.of(one.level())))
                  .map(Group::table)
                  .findFirst()
                  .orElse(whole);
          Policy policy = Policy.defaults();
          Rows training = Training.of(table, random);
          List<DeclaredModel> models = DeclaredModel.of(own.outcomes(), table, training);
          Cart generator =
              new Cart(
                  training,
                  models.stream()
                      .flatMap(model -> model.origins().stream())
                      .collect(Collectors.toSet()),
                  List.of(),
                  Cart.leafRows(table.moments().n(), true));
          List<Moments> imputations =
              table.imputations(policy.limit(Limit.MIN_ROWS_PER_IMPUTATION)).tables().stream()
                  .map(Table::moments)
                  .toList();
          return new SiteData(
              name,
              imputations.isEmpty() ? table.moments() : Moments.ofImputations(imputations),
              new Sampler(table, generator, policy.limit(Limit.MIN_COPY_COUNT), random)
                  .balanced(training.count(), models));
        });
  }

  /** Its complete rows, as their own sample. */
  SiteData real(String otherSpec) {
    return read(spec(otherSpec), table -> RealRows.of(name, table));
  }

  private static DatasetSpec spec(String yaml) {
    return DatasetSpec.of(Setting.parse("the spec", new StringReader("version: 1\n" + yaml)));
  }

  private SiteData read(DatasetSpec own, Function<Dataset, SiteData> use) {
    try (Scratch scratch = Scratch.create()) {
      Path file =
          Files.write(
              scratch.folder().resolve("table.csv"),
              Stream.concat(Stream.of(header), lines.stream()).toList());
      try (Dataset table = Dataset.read(file.toString(), own, rows -> {})) {
        return use.apply(table);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
