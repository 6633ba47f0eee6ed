package org.gramshare.shared.release;

import static org.gramshare.shared.Reason.NEWER_FORMAT;

import org.gramshare.shared.GramshareException;
import org.gramshare.shared.data.Column;
import org.gramshare.v1.ColumnMessage;

/** A column to and from its message. */
final class ColumnCodec {
  private ColumnCodec() {}

  static ColumnMessage encode(Column column) {
    ColumnMessage.Builder message =
        ColumnMessage.newBuilder()
            .setName(column.name())
            .setType(encode(column.type()))
            .addAllLevels(column.levels())
            .setSign(encode(column.sign()))
            .setLabel(column.label())
            .setUnit(column.unit())
            .setEvent(column.event());
    return (column.derivation() == null
            ? message
            : message.mergeFrom(DerivationCodec.encode(column.derivation())))
        .build();
  }

  private static ColumnMessage.Type encode(Column.Type type) {
    return switch (type) {
      case NUMBER -> ColumnMessage.Type.NUMBER;
      case WHOLE -> ColumnMessage.Type.WHOLE;
      case FLAG -> ColumnMessage.Type.FLAG;
      case FACTOR -> ColumnMessage.Type.FACTOR;
    };
  }

  private static ColumnMessage.Sign encode(Column.Sign sign) {
    return switch (sign) {
      case ANY -> ColumnMessage.Sign.ANY;
      case NON_NEGATIVE -> ColumnMessage.Sign.NON_NEGATIVE;
      case POSITIVE -> ColumnMessage.Sign.POSITIVE;
    };
  }

  static Column decode(ColumnMessage message) {
    return new Column(
        message.getName(),
        type(message),
        message.getLevelsList(),
        sign(message),
        message.getLabel(),
        message.getUnit(),
        DerivationCodec.decode(message).orElse(null),
        message.getEvent());
  }

  private static Column.Type type(ColumnMessage message) {
    return switch (message.getType()) {
      case NUMBER -> Column.Type.NUMBER;
      case WHOLE -> Column.Type.WHOLE;
      case FLAG -> Column.Type.FLAG;
      case FACTOR -> Column.Type.FACTOR;
      case TYPE_UNSPECIFIED, UNRECOGNIZED -> throw newer(message);
    };
  }

  private static Column.Sign sign(ColumnMessage message) {
    return switch (message.getSign()) {
      case ANY -> Column.Sign.ANY;
      case NON_NEGATIVE -> Column.Sign.NON_NEGATIVE;
      case POSITIVE -> Column.Sign.POSITIVE;
      case UNRECOGNIZED -> throw newer(message);
    };
  }

  private static GramshareException newer(ColumnMessage message) {
    return NEWER_FORMAT.error(
        "Column '" + message.getName() + "' has a type from a newer Gramshare.");
  }
}
