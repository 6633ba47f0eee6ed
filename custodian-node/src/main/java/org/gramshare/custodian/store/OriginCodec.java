package org.gramshare.custodian.store;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.gramshare.custodian.spec.Conversion;
import org.gramshare.custodian.spec.Origin;
import org.gramshare.v1.OriginMessage;

/** Where columns came from, to and from their messages. */
final class OriginCodec {
  private OriginCodec() {}

  static Map<String, OriginMessage> encode(Map<String, Origin> origins) {
    return mapValues(origins, OriginCodec::encode);
  }

  private static OriginMessage encode(Origin origin) {
    return OriginMessage.newBuilder()
        .addAllSources(origin.sources())
        .setComputation(origin.computation())
        .setScale(origin.conversion().scale())
        .setShift(origin.conversion().shift())
        .putAllLevels(
            mapValues(
                origin.labels(),
                labels -> OriginMessage.Labels.newBuilder().addAllLabels(labels).build()))
        .build();
  }

  static Map<String, Origin> decode(Map<String, OriginMessage> origins) {
    return mapValues(origins, OriginCodec::decode);
  }

  private static Origin decode(OriginMessage origin) {
    return new Origin(
        origin.getSourcesList(),
        origin.getComputation(),
        new Conversion(origin.getScale(), origin.getShift()),
        mapValues(origin.getLevelsMap(), labels -> List.copyOf(labels.getLabelsList())));
  }

  private static <A, B> Map<String, B> mapValues(Map<String, A> map, Function<A, B> function) {
    return map.entrySet().stream()
        .collect(
            Collectors.toUnmodifiableMap(
                Map.Entry::getKey, entry -> function.apply(entry.getValue())));
  }
}
