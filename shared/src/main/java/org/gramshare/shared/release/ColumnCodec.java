package org.gramshare.shared.release;

import static org.gramshare.shared.Reason.NEWER_FORMAT;

import org.gramshare.shared.GramshareException;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Derivation;
import org.gramshare.v1.ColumnMessage;
import org.jspecify.annotations.Nullable;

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
    Derivation derivation = column.derivation();
    if (derivation instanceof Derivation.Product product) {
      for (Derivation.Part part : product.parts()) {
        ColumnMessage.Product.Part.Builder encoded =
            message.getProductBuilder().addPartsBuilder().setColumn(part.column());
        if (part.level() != null) {
          encoded.setLevel(part.level());
        }
      }
    } else if (derivation instanceof Derivation.Log log) {
      message.getLogBuilder().setInput(log.input()).setShift(log.shift());
    } else if (derivation instanceof Derivation.Power power) {
      message.getPowerBuilder().setInput(power.input()).setExponent(power.exponent());
    } else if (derivation instanceof Derivation.Spline spline) {
      message
          .getSplineBuilder()
          .setInput(spline.input())
          .addAllKnots(spline.knots())
          .setIndex(spline.index());
    }
    return message.build();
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
        derivation(message),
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

  private static @Nullable Derivation derivation(ColumnMessage message) {
    return switch (message.getDerivationCase()) {
      case PRODUCT ->
          new Derivation.Product(
              message.getProduct().getPartsList().stream()
                  .map(
                      part ->
                          new Derivation.Part(
                              part.getColumn(), part.hasLevel() ? part.getLevel() : null))
                  .toList());
      case LOG -> new Derivation.Log(message.getLog().getInput(), message.getLog().getShift());
      case POWER ->
          new Derivation.Power(message.getPower().getInput(), message.getPower().getExponent());
      case SPLINE ->
          new Derivation.Spline(
              message.getSpline().getInput(),
              message.getSpline().getKnotsList(),
              message.getSpline().getIndex());
      case DERIVATION_NOT_SET -> null;
    };
  }
}
