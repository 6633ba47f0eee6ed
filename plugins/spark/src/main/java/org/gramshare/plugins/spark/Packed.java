package org.gramshare.plugins.spark;

import java.io.Serializable;

/** One of the node's values, in a form that Spark can send. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Packed<T>(byte[] bytes) implements Serializable {
  static <T> Packed<T> of(T value) {
    return new Packed<>(Shipping.write(value));
  }

  /** A copy of the value. */
  @SuppressWarnings("unchecked") // It was made from a T.
  T open() {
    return (T) Shipping.read(bytes);
  }
}
