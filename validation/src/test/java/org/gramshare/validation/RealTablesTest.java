package org.gramshare.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.util.SplittableRandom;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.custodian.table.Inspection;
import org.gramshare.validation.accuracy.RealTable;
import org.gramshare.validation.accuracy.Trial;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** One seeded release of each real table. 'gramshare-validate accuracy' makes five. */
class RealTablesTest {
  @BeforeEach
  void needsTheTables() {
    assumeTrue(Files.isDirectory(RealTable.folder()), "The real tables are absent");
  }

  @ParameterizedTest
  @EnumSource
  void isAccurateAndPrivateUnderTheDefaultPolicy(RealTable table) {
    SplittableRandom random = new SplittableRandom(1);
    try (Trial trial = Trial.of(table, random)) {
      Trial.Measures measures = trial.measure(random);

      assertThat(trial.remedies().isEmpty())
          .isEqualTo(table == RealTable.SEPSIS_A || table == RealTable.SEPSIS_B);
      assertThat(measures.declared()).isLessThan(0.1);
      assertThat(measures.half()).isLessThan(0.5);
      assertThat(measures.rareCopies()).isZero();
      assertThat(measures.membership()).isBetween(0.45, 0.55);
    }
  }

  @Test
  void inspectProposesASensibleSpecForTheRawStrokeTrial() {
    String spec =
        Inspection.propose(RealTable.STROKE.file().toString(), new DatasetSpec(), rows -> {});

    assertThat(spec)
        .contains(
            "19,435 rows and 112 columns",
            "AGE: {type: number}",
            "SEX: {type: factor}",
            "RATRIAL: {type: factor, missing: level}",
            "RDATE: {release: false}  # a date",
            "DSIDEX: {release: false}",
            "HOURLOCAL: {type: number}");
  }
}
