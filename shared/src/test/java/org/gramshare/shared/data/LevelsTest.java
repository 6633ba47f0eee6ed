package org.gramshare.shared.data;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** The orders are those of R 4's sort, with ICU's en_US collation. */
class LevelsTest {
  private static void assertSorted(Comparator<String> order, List<String> levels) {
    List<String> shuffled = new ArrayList<>(levels);
    Collections.shuffle(shuffled, new Random(1));
    shuffled.sort(order);
    assertThat(shuffled).isEqualTo(levels);
  }

  @Test
  void bandsNumbersAndAccentedWordsSortAsInR() {
    for (List<String> levels :
        List.of(
            List.of("0-1", "2", "3", "4+"),
            List.of("-3", "-1", "1.5", "2", "10"),
            List.of("<18", ">=65", "18-39", "40-64", "unknown"),
            List.of("a", "A", "a b", "a-c", "ab", "æ", "af", "éa", "Échec", "Eve", "ez", "Succès"),
            List.of("Ł", "Lz", "Ø", "Oz", "P", "sr", "ß", "st"))) {
      assertSorted(Levels.ORDER, levels);
      assertSorted(Levels.orderOf(levels), levels);
    }
  }

  @Test
  void aFactorWithBandsSortsAsText() {
    List<String> levels =
        List.of("_x", "-1", "(0,5]", "[1", "<5", "0-1", "1.5", "10-14", "10+", "2", "5-9", "a");
    assertSorted(Levels.orderOf(levels), levels);
  }

  @Test
  void aTickedBoxIsAYes() {
    assertThat(Levels.truth("Checked")).contains(true);
    assertThat(Levels.truth("Unchecked")).contains(false);
  }
}
