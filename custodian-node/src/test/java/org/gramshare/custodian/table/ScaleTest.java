package org.gramshare.custodian.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The order that labels show. */
class ScaleTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "500-999|1,000-1,499|1,500-2,499|2,500+; true",
        "[0-10)|[10-20)|[90-100); true",
        "<=20|20-50|>50; true",
        "Under 18|18-40|41 to 64|65 and over; true",
        "0-1|2|3|4+; true",
        "Stage I|Stage IIA|Stage IIB|Stage IV; true",
        "1|2|10; false",
        "1-4 years|6-11 months; false",
        "0-50|18-40; false"
      })
  void labelsAreSortedFromLowToHigh(String labels, boolean certain) {
    List<String> order = List.of(labels.split("\\|", -1));

    assertThat(Scale.shownBy(order.stream().sorted(Comparator.reverseOrder()).toList()))
        .contains(new Scale(order, certain));
  }
}
