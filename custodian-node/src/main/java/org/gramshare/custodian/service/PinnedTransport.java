package org.gramshare.custodian.service;

import io.grpc.ServerBuilder;
import io.grpc.netty.GrpcSslContexts;
import io.grpc.netty.NettyServerBuilder;
import io.micronaut.context.BeanProvider;
import io.micronaut.context.annotation.Requires;
import io.micronaut.context.event.BeanCreatedEvent;
import io.micronaut.context.event.BeanCreatedEventListener;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.ServerChannel;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslProvider;
import io.netty.util.concurrent.DefaultThreadFactory;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLException;
import org.gramshare.custodian.node.Custodian;
import org.gramshare.shared.identity.PinnedTrust;
import org.gramshare.shared.identity.TransportKey;

/**
 * Puts mutual TLS and the limits on the gRPC server. Micronaut's own settings have no client
 * certificates, and fall back to plaintext when a path is wrong.
 */
@Singleton
@Requires(property = NodeBeans.HOME)
final class PinnedTransport implements BeanCreatedEventListener<ServerBuilder<?>> {

  /** The largest request is two names and a nonce, about 200 bytes. */
  private static final int MAX_REQUEST_BYTES = 4096;

  private final BeanProvider<Custodian> custodian;
  private final BeanProvider<Admission> admission;

  /** gRPC lends its own threads only to its own listening socket. */
  private final EventLoopGroup threads =
      new MultiThreadIoEventLoopGroup(
          new DefaultThreadFactory("gramshare-transport", true), NioIoHandler.newFactory());

  PinnedTransport(BeanProvider<Custodian> custodian, BeanProvider<Admission> admission) {
    this.custodian = custodian;
    this.admission = admission;
  }

  @Override
  public ServerBuilder<?> onCreated(BeanCreatedEvent<ServerBuilder<?>> event) {
    return ((NettyServerBuilder) event.getBean())
        .bossEventLoopGroup(threads)
        .workerEventLoopGroup(threads)
        .channelFactory(PinnedTransport::listening)
        .sslContext(tls(custodian.get().keys().transport(), admission.get()))
        .maxInboundMessageSize(MAX_REQUEST_BYTES)
        .maxInboundMetadataSize(2 * MAX_REQUEST_BYTES)
        .maxConcurrentCallsPerConnection(Admission.STREAMS)
        .maxConnectionIdle(5, TimeUnit.MINUTES)
        .maxConnectionAge(1, TimeUnit.HOURS)
        .maxConnectionAgeGrace(30, TimeUnit.MINUTES);
  }

  private static ServerChannel listening() {
    ServerChannel socket = new NioServerSocketChannel();
    socket.pipeline().addFirst(new Handshakes());
    return socket;
  }

  @PreDestroy
  @SuppressWarnings("FutureReturnValueIgnored") // They are daemons, and hold nothing.
  void close() {
    threads.shutdownGracefully();
  }

  static SslContext tls(TransportKey key, Admission admission) {
    SslContextBuilder builder = SslContextBuilder.forServer(key.keyManagers());
    try {
      return GrpcSslContexts.configure(builder, SslProvider.JDK)
          .protocols(TransportKey.PROTOCOL)
          .clientAuth(ClientAuth.REQUIRE)
          .trustManager(new PinnedTrust(admission::mayConnect))
          .build();
    } catch (SSLException e) {
      throw new IllegalStateException("Cannot set up TLS", e);
    }
  }
}
