package org.gramshare.custodian.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpServer;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.function.Supplier;

/** Counters for Prometheus. They name no analyst, study or dataset. */
final class NodeMetrics {
  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final Counter strangers = registry.counter("gramshare.unknown.certificates");

  void countStranger() {
    strangers.increment();
  }

  void countCall(String method, String status, long nanos) {
    registry
        .timer("gramshare.calls", "method", method, "status", status)
        .record(Duration.ofNanos(nanos));
  }

  void watchStreams(Supplier<Number> open) {
    Gauge.builder("gramshare.open.streams", open).register(registry);
  }

  /** Serves /metrics, on loopback only. */
  HttpServer serve(int port) throws IOException {
    new JvmMemoryMetrics().bindTo(registry);
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 0);
    server.createContext(
        "/metrics",
        exchange -> {
          try (exchange) {
            byte[] body = registry.scrape().getBytes(UTF_8);
            exchange
                .getResponseHeaders()
                .set("Content-Type", "text/plain; version=0.0.4; charset=utf-8");
            exchange.sendResponseHeaders(200, body.length);
            exchange.getResponseBody().write(body);
          }
        });
    server.start();
    return server;
  }
}
