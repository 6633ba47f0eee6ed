package org.gramshare.custodian.service;

import io.grpc.BindableService;
import io.grpc.protobuf.services.ProtoReflectionService;
import io.grpc.protobuf.services.ProtoReflectionServiceV1;
import io.micronaut.context.annotation.Bean;
import io.micronaut.context.annotation.Factory;
import io.micronaut.context.annotation.Property;
import io.micronaut.context.annotation.Requires;
import io.micronaut.context.annotation.Secondary;
import jakarta.inject.Named;
import jakarta.inject.Singleton;
import java.nio.file.Path;
import java.util.Map;
import org.gramshare.custodian.node.Custodian;
import org.gramshare.custodian.spi.AccessDecisions;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Warning;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.spi.LoggingEventBuilder;

/** The module's beans. */
@Factory
@Requires(property = NodeBeans.HOME)
final class NodeBeans {
  static final String HOME = "gramshare.home";

  @Singleton
  @Secondary
  @Bean(preDestroy = "close")
  Custodian custodian(@Property(name = HOME) String home) {
    return Custodian.open(Path.of(home));
  }

  @Singleton
  @Secondary
  AccessDecisions grants(Custodian custodian) {
    return custodian.grants();
  }

  @Singleton
  NodeMetrics metrics() {
    return new NodeMetrics();
  }

  /** Micronaut puts every interceptor bean in front of every service. */
  @Singleton
  Admission admission(AccessDecisions decisions, NodeMetrics metrics) {
    return new Admission(decisions, metrics, System::nanoTime);
  }

  @Singleton
  @Named("custodian")
  BindableService service(Custodian custodian, AccessDecisions decisions, Admission admission) {
    Logger log = LoggerFactory.getLogger(NodeBeans.class);
    custodian.warnings().forEach(warning -> log(log, warning));
    try {
      custodian.unguardedReleases().forEach(warning -> log(log, warning));
    } catch (GramshareException e) {
      // One damaged release must not stop the others from being served.
      log(log, e.reason().code(), e.fields(), e.getMessage());
    }
    return new CustodianService(custodian.deliveries(decisions), custodian.audit(), admission);
  }

  private static void log(Logger log, Warning warning) {
    log(log, warning.reason().code(), warning.fields(), warning.message());
  }

  /**
   * The key is not "reason", which a refusal's line has held a sentence under since version 0.1.
   */
  private static void log(Logger log, String code, Map<String, Object> fields, String message) {
    LoggingEventBuilder line = log.atWarn().addKeyValue("code", code);
    for (Map.Entry<String, Object> field : fields.entrySet()) {
      line = line.addKeyValue(field.getKey(), field.getValue());
    }
    line.log(message);
  }

  @Singleton
  @Named("reflection")
  BindableService reflection() {
    return ProtoReflectionServiceV1.newInstance();
  }

  /** Many clients, Python's among them, speak only the older reflection protocol. */
  @Singleton
  @Named("olderReflection")
  @SuppressWarnings("deprecation")
  BindableService olderReflection() {
    return ProtoReflectionService.newInstance();
  }
}
