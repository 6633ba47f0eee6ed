package org.gramshare.plugins.spark;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.function.Supplier;
import org.gramshare.shared.GramshareException;
import org.jspecify.annotations.Nullable;

/** What some work on a worker gave, or the error that it had for the steward. */
record Outcome<T>(@Nullable Packed<T> result, @Nullable GramshareException failure)
    implements Serializable {
  /** Spark would try again after an error, but these would only come again. */
  static <T> Outcome<T> of(Supplier<T> work) {
    try {
      return new Outcome<>(Packed.of(work.get()), null);
    } catch (GramshareException e) {
      return new Outcome<>(null, e);
    }
  }

  /** The result, unless the work threw. */
  T get() {
    if (failure != null) {
      throw failure;
    }
    return requireNonNull(result).open();
  }
}
