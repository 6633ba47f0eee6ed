package org.gramshare.shared.release;

import static org.gramshare.shared.Reason.NEWER_FORMAT;

import java.util.List;
import java.util.Optional;
import org.gramshare.shared.data.Derivation;
import org.gramshare.v1.ColumnMessage;

/** A derivation to and from the part of a column's message that holds it. */
final class DerivationCodec {
  private DerivationCodec() {}

  static ColumnMessage encode(Derivation derivation) {
    ColumnMessage.Builder message = ColumnMessage.newBuilder();
    if (derivation instanceof Derivation.Product product) {
      message.getProductBuilder().addAllParts(encode(product.parts()));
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
    } else if (derivation instanceof Derivation.Step step) {
      message
          .getStepBuilder()
          .setInput(step.input())
          .setBound(step.bound())
          .setInclusive(step.inclusive());
    } else if (derivation instanceof Derivation.Interaction interaction) {
      message
          .getInteractionBuilder()
          .addAllTransforms(interaction.transforms().stream().map(DerivationCodec::encode).toList())
          .addAllParts(encode(interaction.parts()));
    } else if (derivation instanceof Derivation.Hazard hazard) {
      message
          .getHazardBuilder()
          .setTime(hazard.time())
          .setEvent(hazard.event())
          .addAllBreaks(hazard.breaks())
          .addAllRates(hazard.rates());
    }
    return message.build();
  }

  private static List<ColumnMessage.Product.Part> encode(List<Derivation.Part> parts) {
    return parts.stream()
        .map(
            part -> {
              ColumnMessage.Product.Part.Builder encoded =
                  ColumnMessage.Product.Part.newBuilder().setColumn(part.column());
              return (part.level() == null ? encoded : encoded.setLevel(part.level())).build();
            })
        .toList();
  }

  /** Empty for a measured column. */
  static Optional<Derivation> decode(ColumnMessage message) {
    return Optional.ofNullable(
        switch (message.getDerivationCase()) {
          case PRODUCT -> new Derivation.Product(decode(message.getProduct().getPartsList()));
          case LOG -> new Derivation.Log(message.getLog().getInput(), message.getLog().getShift());
          case POWER ->
              new Derivation.Power(message.getPower().getInput(), message.getPower().getExponent());
          case SPLINE ->
              new Derivation.Spline(
                  message.getSpline().getInput(),
                  message.getSpline().getKnotsList(),
                  message.getSpline().getIndex());
          case STEP ->
              new Derivation.Step(
                  message.getStep().getInput(),
                  message.getStep().getBound(),
                  message.getStep().getInclusive());
          case INTERACTION ->
              new Derivation.Interaction(
                  transforms(message.getInteraction().getTransformsList()),
                  decode(message.getInteraction().getPartsList()));
          case HAZARD ->
              new Derivation.Hazard(
                  message.getHazard().getTime(),
                  message.getHazard().getEvent(),
                  message.getHazard().getBreaksList(),
                  message.getHazard().getRatesList());
          case DERIVATION_NOT_SET -> null;
        });
  }

  static List<Derivation> transforms(List<ColumnMessage> messages) {
    return messages.stream()
        .map(
            message ->
                decode(message)
                    .orElseThrow(
                        () ->
                            NEWER_FORMAT.error(
                                "A derived term is from a newer Gramshare. Upgrade it.")))
        .toList();
  }

  private static List<Derivation.Part> decode(List<ColumnMessage.Product.Part> parts) {
    return parts.stream()
        .map(
            part -> new Derivation.Part(part.getColumn(), part.hasLevel() ? part.getLevel() : null))
        .toList();
  }
}
