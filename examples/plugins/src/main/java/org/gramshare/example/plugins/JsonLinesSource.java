package org.gramshare.example.plugins;

import static org.gramshare.shared.GramshareException.badInput;

import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.gramshare.custodian.spi.TableSource;

/** Reads a .jsonl file: one flat object on each line. The first names the columns. */
public final class JsonLinesSource implements TableSource {
  @Override
  public boolean accepts(String location) {
    return location.endsWith(".jsonl");
  }

  @Override
  public void read(String location, Map<String, String> options, Cells cells) throws IOException {
    try (BufferedReader reader = Files.newBufferedReader(Path.of(location))) {
      List<String> names = List.of();
      long number = 0;
      for (String line = reader.readLine(); line != null; line = reader.readLine()) {
        JsonObject row = parse(line, ++number);
        if (number == 1) {
          names = List.copyOf(row.keySet());
          cells.header(names);
        }
        for (int column = 0; column < names.size(); column++) {
          if (row.get(names.get(column)) instanceof JsonPrimitive value) {
            cells.text(column, value.getAsString());
          }
        }
        cells.endRow(number);
      }
    }
  }

  private static JsonObject parse(String line, long number) {
    try {
      return JsonParser.parseString(line).getAsJsonObject();
    } catch (JsonParseException | IllegalStateException e) {
      throw badInput("Line " + number + " is not a JSON object. Mend or delete it.").because(e);
    }
  }
}
