package dev.autoinject.entrypoints;

import static dev.autoinject.entrypoints.support.Tenants.seenAs;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.autoinject.InScope;
import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.Service;
import dev.autoinject.entrypoints.support.App;
import dev.autoinject.entrypoints.support.Receipt;
import dev.autoinject.entrypoints.support.Tenants;
import dev.autoinject.entrypoints.support.Visit;
import dev.autoinject.entrypoints.support.Visits;
import io.grpc.CallOptions;
import io.grpc.ClientCall;
import io.grpc.ManagedChannel;
import io.grpc.ManagedChannelBuilder;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.MetadataUtils;
import io.grpc.stub.StreamObserver;
import io.grpc.testing.protobuf.SimpleRequest;
import io.grpc.testing.protobuf.SimpleResponse;
import io.grpc.testing.protobuf.SimpleServiceGrpc;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.grpc.server.GlobalServerInterceptor;
import org.springframework.grpc.server.lifecycle.GrpcServerLifecycle;
import org.springframework.stereotype.Component;

/** Calls Spring gRPC's server on a free loopback port. */
class GrpcTest extends EntryPointChecks {
    private static final Metadata.Key<String> LABEL = Metadata.Key.of("label", Metadata.ASCII_STRING_MARSHALLER);

    private ManagedChannel channel;

    @Component
    @GlobalServerInterceptor
    @Order(Ordered.HIGHEST_PRECEDENCE)
    static class Own implements ServerInterceptor {
        @Inject
        Visit visit;

        @Inject
        Visits visits;

        @Override
        public <Q, R> ServerCall.Listener<Q> interceptCall(
                ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
            visits.note("before " + headers.get(LABEL), visit);
            if ("throws".equals(headers.get(LABEL))) {
                throw new IllegalStateException("refused");
            }
            if ("closes".equals(headers.get(LABEL))) {
                call.close(Status.PERMISSION_DENIED, new Metadata());
                return new ServerCall.Listener<>() {};
            }
            return next.startCall(call, headers);
        }
    }

    @Component
    @GlobalServerInterceptor
    static class Authentication implements ServerInterceptor {
        @Inject
        Tenants.Witness witness;

        @Override
        public <Q, R> ServerCall.Listener<Q> interceptCall(
                ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
            String label = headers.get(LABEL);
            if (label != null && label.startsWith("as ")) {
                witness.put(label.substring("as ".length()));
            }
            return next.startCall(call, headers);
        }
    }

    @Component
    static class Simple extends SimpleServiceGrpc.SimpleServiceImplBase {
        @Inject
        Visit visit;

        @Inject
        Visits visits;

        @Inject
        Injector injector;

        @Inject
        Tenants.Witness witness;

        @Override
        public void unaryRpc(SimpleRequest request, StreamObserver<SimpleResponse> responses) {
            String label = request.getRequestMessage();
            visits.note("tenant " + label, witness.see());
            if (label.equals("parallel")) {
                visits.meet(label, visit);
            } else {
                visits.note(label, label.equals("kept") ? injector.get(Receipt.class) : visit);
            }
            if (label.equals("fails")) {
                throw new IllegalStateException("always");
            }
            responses.onNext(SimpleResponse.getDefaultInstance());
            responses.onCompleted();
        }

        @Override
        public StreamObserver<SimpleRequest> bidiStreamingRpc(StreamObserver<SimpleResponse> responses) {
            return new StreamObserver<>() {
                @Override
                public void onNext(SimpleRequest request) {
                    visits.note(request.getRequestMessage(), visit);
                    if (request.getRequestMessage().equals("login")) {
                        visits.note("stream's tenant", witness.see());
                        witness.put("acme");
                    }
                }

                @Override
                public void onError(Throwable failure) {
                    visits.note("cancelled", visit);
                }

                @Override
                public void onCompleted() {
                    responses.onCompleted();
                }
            };
        }
    }

    interface Unfit {
        @Service
        class Scoped extends SimpleServiceGrpc.SimpleServiceImplBase {}
    }

    /** Its base class has a final method. */
    static class Marked extends SimpleServiceGrpc.SimpleServiceImplBase {
        @Inject
        Visit visit;

        @Inject
        Visits visits;

        @InScope
        @Override
        public void unaryRpc(SimpleRequest request, StreamObserver<SimpleResponse> responses) {
            visits.note("marked", visit);
            responses.onNext(SimpleResponse.getDefaultInstance());
            responses.onCompleted();
        }
    }

    @Override
    App start() {
        App started = App.start("grpc", false, List.of(Tenants.class, GrpcTest.class), loopback());
        channel = channelTo(started);
        return started;
    }

    private static String[] loopback() {
        String host = App.isNewestBoot() ? "address" : "host";
        return new String[] {"spring.grpc.server." + host + "=127.0.0.1", "spring.grpc.server.port=0"};
    }

    private static ManagedChannel channelTo(App server) {
        return ManagedChannelBuilder.forAddress(
                        "127.0.0.1", server.get(GrpcServerLifecycle.class).getPort())
                .proxyDetector(address -> null)
                .usePlaintext()
                .build();
    }

    @AfterAll
    void disconnect() {
        channel.shutdownNow();
    }

    private static SimpleRequest request(String label) {
        return SimpleRequest.newBuilder().setRequestMessage(label).build();
    }

    private static void call(ManagedChannel over, String label) {
        Metadata headers = new Metadata();
        headers.put(LABEL, label);
        SimpleServiceGrpc.newBlockingStub(over)
                .withDeadlineAfter(60, TimeUnit.SECONDS)
                .withInterceptors(MetadataUtils.newAttachHeadersInterceptor(headers))
                .unaryRpc(request(label));
    }

    private ClientCall<SimpleRequest, SimpleResponse> stream(String label) {
        ClientCall<SimpleRequest, SimpleResponse> call =
                channel.newCall(SimpleServiceGrpc.getBidiStreamingRpcMethod(), CallOptions.DEFAULT);
        call.start(new ClientCall.Listener<>() {}, new Metadata());
        call.sendMessage(request(label));
        return call;
    }

    @Test
    void parallelCallsShareNoInstance() {
        var first = SimpleServiceGrpc.newFutureStub(channel).unaryRpc(request("parallel"));
        call(channel, "parallel");

        assertThat(first).succeedsWithin(Duration.ofSeconds(60));
        assertThat(visits.of("parallel", 2)).doesNotHaveDuplicates();
    }

    @Test
    void theApplicationsInterceptorSharesTheCallsScope() {
        call(channel, "plain");

        assertThat(visits.one("plain")).isEqualTo(visits.one("before plain"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"fails", "throws", "closes"})
    void aCallThatFailsOrIsRefusedEndsItsScope(String label) {
        assertThatThrownBy(() -> call(channel, label)).isInstanceOf(StatusRuntimeException.class);

        Visits.eventually(() ->
                assertThat(visits.isDisposed(visits.one("before " + label))).isTrue());
    }

    @Test
    void aStreamHasOneScopeUntilItEndsOrIsCancelled() {
        var ending = stream("ending");
        var cancelled = stream("cancelled");
        ending.sendMessage(request("ending"));
        assertThat(Set.copyOf(visits.of("ending", 2))).hasSize(1).doesNotContain(visits.one("cancelled"));

        ending.halfClose();
        cancelled.cancel("enough", null);
        assertThat(Set.copyOf(visits.of("cancelled", 2))).hasSize(1);
    }

    @Test
    void aTransientThatTheServiceLooksUpStaysItsOwn() {
        call(channel, "kept");

        assertThat(endsWithItsScope(visits.one("kept"))).isFalse();
    }

    @Test
    void theInterceptorComesFirstAndTheServiceKeepsItsClass() {
        assertThat(app.context()
                        .getBeanProvider(ServerInterceptor.class)
                        .orderedStream()
                        .findFirst())
                .containsSame(app.context().getBean("autoInjectGrpcScope", ServerInterceptor.class));
        assertThat(app.get(Simple.class)).isExactlyInstanceOf(Simple.class);
    }

    @Test
    void aScopedServiceFailsStartUpWithItsFix() {

        assertThatThrownBy(() -> App.startOnly("grpc", false, List.of(Unfit.Scoped.class), loopback())
                        .close())
                .hasStackTraceContaining("SINGLETON");
    }

    @Test
    void inScopeIsAcceptedAndOpensNoSecondScope() {
        try (App other =
                App.startOnly("grpc", false, List.of(Visits.class, Visit.class, Own.class, Marked.class), loopback())) {
            ManagedChannel toOther = channelTo(other);
            try {
                call(toOther, "marked");
            } finally {
                toOther.shutdownNow();
            }

            assertThat(other.visits().one("marked")).isEqualTo(other.visits().one("before marked"));
            other.assertAllDisposed();
        }
    }

    @Test
    void eachCallHasTheValueThatAnInterceptorGaveItAndNoOther() {
        List.of("as acme", "as globex", "as acme", "anonymous").forEach(label -> call(channel, label));

        assertThat(visits.of("tenant as acme", 2)).containsOnly(seenAs("acme"));
        assertThat(visits.one("tenant as globex")).isEqualTo(seenAs("globex"));
        assertThat(visits.one("tenant anonymous")).isEqualTo(Tenants.NONE);
    }

    @Test
    void aValueThatAStreamPutsLastsForItsLaterMessages() {
        var stream = stream("login");
        stream.sendMessage(request("login"));
        stream.halfClose();

        assertThat(visits.of("stream's tenant", 2)).containsExactly(Tenants.NONE, seenAs("acme"));
    }
}
