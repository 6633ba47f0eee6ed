package org.gramshare.analyst.cli;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.nio.file.Path;
import org.gramshare.analyst.report.PlainFiles;
import org.gramshare.analyst.report.ReleaseText;
import org.gramshare.analyst.verify.Release;

/** What a command found, for the program that called it through a {@link Session}. */
interface Answer {
  /** It is made only if it is wanted. A fit reads further questions from the request. */
  JsonElement json(JsonObject request);

  /** An answer of a few names and their texts, in turn. */
  static JsonObject texts(String... pairs) {
    JsonObject json = new JsonObject();
    for (int i = 0; i < pairs.length; i += 2) {
      json.addProperty(pairs[i], pairs[i + 1]);
    }
    return json;
  }

  /** A release's description and its file. */
  static Answer of(Release release, Path file) {
    return unused -> {
      JsonObject json = PlainFiles.schema(release);
      json.addProperty("file", file.toAbsolutePath().toString());
      json.addProperty("id", release.provenance().releaseId());
      json.addProperty("text", ReleaseText.describe(release));
      return json;
    };
  }
}
