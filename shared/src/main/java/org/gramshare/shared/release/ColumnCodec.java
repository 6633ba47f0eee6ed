package org.gramshare.shared.release;

import static org.gramshare.shared.Reason.NEWER_FORMAT;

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
            .setType(ColumnMessage.Type.valueOf(column.type().name()))
            .addAllLevels(column.levels())
            .setSign(ColumnMessage.Sign.valueOf(column.sign().name()))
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

  static Column decode(ColumnMessage message) {
    try {
      return new Column(
          message.getName(),
          Column.Type.valueOf(message.getType().name()),
          message.getLevelsList(),
          Column.Sign.valueOf(message.getSign().name()),
          message.getLabel(),
          message.getUnit(),
          derivation(message),
          message.getEvent());
    } catch (IllegalArgumentException e) {
      throw NEWER_FORMAT
          .error("Column '" + message.getName() + "' has a type from a newer Gramshare.")
          .because(e);
    }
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
