package org.gramshare.validation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import org.gramshare.custodian.node.Draft;
import org.gramshare.shared.data.Rows;
import org.gramshare.validation.accuracy.Attacks;
import org.gramshare.validation.accuracy.VariedTable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A few of the tables that 'gramshare-validate generator' tries. */
class VariedTablesTest {
  @ParameterizedTest
  @ValueSource(doubles = {1, 0.85, 0.7, 0.5, 0.25, 0})
  void theBuiltInGeneratorPublishesWhatPassesTheRulesOnTheGramMatrix(double categorical) {
    SplittableRandom random = new SplittableRandom((long) (100 * categorical));
    VariedTable table = VariedTable.draw(categorical, random);
    Draft draft = table.draft(random);
    Rows sample = draft.review().sample().orElseThrow();

    assertThat(draft.review().findings().violations()).isEmpty();
    assertThat(Attacks.rareCopies(sample, table.members())).isZero();
    assertThat(table.membership(sample)).isBetween(0.4, 0.6);
  }
}
