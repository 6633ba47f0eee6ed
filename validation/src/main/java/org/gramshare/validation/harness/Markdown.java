package org.gramshare.validation.harness;

import static java.util.stream.Collectors.joining;

import java.util.Arrays;
import org.gramshare.shared.text.Numbers;

/** A table as the docs hold it. */
public final class Markdown {
  private final StringBuilder text = new StringBuilder();

  /** Starts with its headings. */
  public Markdown(String... headings) {
    add((Object[]) headings);
    text.append("|---".repeat(headings.length)).append("|\n");
  }

  /** Adds a row. A double gets three decimals. */
  public void add(Object... cells) {
    text.append(
        Arrays.stream(cells)
            .map(
                cell ->
                    cell instanceof Double number ? Numbers.fixed(number, 3) : String.valueOf(cell))
            .collect(joining(" | ", "| ", " |\n")));
  }

  @Override
  public String toString() {
    return text.toString();
  }
}
