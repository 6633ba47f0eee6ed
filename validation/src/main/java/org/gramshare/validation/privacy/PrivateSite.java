package org.gramshare.validation.privacy;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.util.SplittableRandom;
import org.gramshare.custodian.mechanism.Accounting;
import org.gramshare.custodian.mechanism.Curator;
import org.gramshare.custodian.noisy.NoisyRelease;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.custodian.table.BoundedTable;
import org.gramshare.shared.data.Guarantee;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.SiteData;
import org.gramshare.shared.file.WholeFile;
import org.gramshare.shared.text.Setting;
import org.gramshare.validation.harness.RealRows;
import org.gramshare.validation.harness.Scratch;

/**
 * A table that is read once as 'publish --epsilon' reads it, and released again and again with no
 * home and no budget.
 */
public record PrivateSite(String name, BoundedTable table) implements AutoCloseable {
  /** The size of a sample that no spec sets. */
  public static final int USUAL_SAMPLE = 20_000;

  /** Reads a file through a spec's text. */
  public static PrivateSite read(String name, Path file, String spec) {
    try (Scratch scratch = Scratch.create()) {
      Path specFile = scratch.folder().resolve("spec.yaml");
      WholeFile.write(specFile, spec);
      return new PrivateSite(
          name,
          BoundedTable.read(file.toString(), DatasetSpec.of(Setting.read(specFile)), unused -> {}));
    }
  }

  /** The same for simulated rows of numbers, which go through a file with six decimals. */
  public static PrivateSite of(String name, Rows rows, String spec) {
    StringBuilder csv = new StringBuilder(String.join(",", rows.schema().slotNames()));
    for (int i = 0; i < rows.count(); i++) {
      for (int j = 0; j < rows.schema().width(); j++) {
        csv.append(j == 0 ? '\n' : ',')
            .append(BigDecimal.valueOf(Math.round(1e6 * rows.value(i, j)), 6).toPlainString());
      }
    }
    try (Scratch scratch = Scratch.create()) {
      Path file = scratch.folder().resolve("table.csv");
      WholeFile.write(file, csv.append('\n').toString());
      return read(name, file, spec);
    }
  }

  /** A release whose noise follows from a seed, as no real one's may. */
  public NoisyRelease release(Guarantee guarantee, int sampleRows, SplittableRandom seeds) {
    try {
      SecureRandom noise = SecureRandom.getInstance("SHA1PRNG");
      noise.setSeed(seeds.nextLong());
      return NoisyRelease.of(new Curator(table, guarantee, noise), sampleRows, seeds.split());
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }

  /** The same at the usual δ, as a fit takes it. */
  public SiteData released(double epsilon, int sampleRows, SplittableRandom seeds) {
    NoisyRelease release =
        release(Accounting.guarantee(epsilon, Accounting.USUAL_DELTA), sampleRows, seeds);
    return new SiteData(name, release.moments(), release.sample());
  }

  /** The real rows as their own sample. */
  public SiteData real() {
    return RealRows.of(name, table.exact().orElseThrow());
  }

  @Override
  public void close() {
    table.close();
  }
}
