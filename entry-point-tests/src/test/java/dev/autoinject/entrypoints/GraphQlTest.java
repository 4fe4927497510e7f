package dev.autoinject.entrypoints;

import static dev.autoinject.entrypoints.support.Tenants.seenAs;
import static org.assertj.core.api.Assertions.assertThat;

import com.jayway.jsonpath.JsonPath;
import dev.autoinject.InScope;
import dev.autoinject.Inject;
import dev.autoinject.Service;
import dev.autoinject.entrypoints.support.App;
import dev.autoinject.entrypoints.support.Order;
import dev.autoinject.entrypoints.support.Receipt;
import dev.autoinject.entrypoints.support.Socket;
import dev.autoinject.entrypoints.support.Tenants;
import dev.autoinject.entrypoints.support.Tenants.Tenant;
import dev.autoinject.entrypoints.support.Threads;
import dev.autoinject.entrypoints.support.Visit;
import dev.autoinject.entrypoints.support.Visits;
import graphql.GraphQLError;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.graphql.data.method.annotation.Argument;
import org.springframework.graphql.data.method.annotation.BatchMapping;
import org.springframework.graphql.data.method.annotation.GraphQlExceptionHandler;
import org.springframework.graphql.data.method.annotation.QueryMapping;
import org.springframework.graphql.data.method.annotation.SchemaMapping;
import org.springframework.graphql.server.WebGraphQlInterceptor;
import org.springframework.graphql.server.WebGraphQlRequest;
import org.springframework.graphql.server.WebGraphQlResponse;
import org.springframework.stereotype.Component;
import org.springframework.stereotype.Controller;
import reactor.core.publisher.Mono;

/** Sends queries to a real server, over HTTP and over a WebSocket. */
class GraphQlTest extends EntryPointChecks {
    private static final String ORDERS = "{\"query\":\"{ scoped orders { visit mapped listed } }\"}";

    @Controller
    static class Orders {
        @Inject
        Visits visits;

        @QueryMapping
        List<Order> orders(@Inject Receipt receipt) {
            visits.note("argument", receipt);
            return List.of(new Order("tea"), new Order("milk"));
        }

        @QueryMapping
        Mono<List<Order>> later(@Inject Visit visit, @Inject Receipt receipt) {
            visits.note("later", receipt);
            return Mono.fromFuture(Threads.afterThisDelivery())
                    .doOnSuccess(nothing -> visit.getId())
                    .thenReturn(List.of(new Order("tea"), new Order("milk")));
        }

        @SchemaMapping
        int visit(@Inject Visit visit, Order order) {
            return visit.getId();
        }

        @BatchMapping
        Map<Order, Integer> mapped(@Inject Visit visit, List<Order> orders) {
            return orders.stream().collect(Collectors.toMap(order -> order, order -> visit.getId()));
        }

        @BatchMapping
        List<Integer> listed(List<Order> orders, @Inject List<Visit> all) {
            return orders.stream().map(order -> all.get(0).getId()).toList();
        }

        @QueryMapping
        int parallel(@Inject Visit visit) {
            visits.meet("parallel", visit);
            return 0;
        }

        @QueryMapping
        int failing(@Inject Visit visit) {
            throw new IllegalStateException("visit " + visit.getId());
        }

        @GraphQlExceptionHandler
        GraphQLError failed(IllegalStateException failure, @Inject Visit visit) {
            return GraphQLError.newError()
                    .message("same " + failure.getMessage().equals("visit " + visit.getId()))
                    .build();
        }
    }

    @Service
    @Controller
    static class Scoped {
        @Inject
        Visit visit;

        @QueryMapping
        int scoped() {
            return visit.getId();
        }
    }

    @Component
    static class Authentication implements WebGraphQlInterceptor {
        @Inject
        Tenants.Witness witness;

        @Override
        public Mono<WebGraphQlResponse> intercept(WebGraphQlRequest request, Chain chain) {
            witness.put(request.getExtensions().get("given"));
            return chain.next(request);
        }
    }

    @Controller
    static class ForTenants {
        @Inject
        Tenants.Witness witness;

        @SchemaMapping
        String tenant(Tenant tenant, Order order) {
            return tenant.id() + ": " + witness.see();
        }

        @BatchMapping
        List<String> tenants(Tenant tenant, List<Order> orders) {
            return orders.stream().map(order -> tenant(tenant, order)).toList();
        }

        @InScope
        @QueryMapping
        String claim(@Argument Tenant tenant) {
            return witness.see();
        }
    }

    @Override
    App start() {
        return App.start(
                "graphql", true, List.of(Tenants.class, GraphQlTest.class), "spring.graphql.websocket.path=/socket");
    }

    /** Returns the one visit that all fields of an answer saw. */
    private static int visitIn(String answer) {
        List<Integer> seen = JsonPath.read(answer, "$..orders[*].*");
        assertThat(seen)
                .as(answer)
                .hasSize(6)
                .containsOnly(JsonPath.<List<Integer>>read(answer, "$..scoped").get(0));
        return seen.get(0);
    }

    @Test
    void allHandlersOfARequestGetItsServices() {
        assertThat(visitIn(app.call("/graphql", ORDERS))).isNotEqualTo(visitIn(app.call("/graphql", ORDERS)));
        assertThat(visits.now("argument")).isNotEmpty().allMatch(this::endsWithItsScope);
    }

    @Test
    void parallelRequestsShareNoInstance() {
        List<CompletableFuture<String>> answers = Stream.generate(() -> CompletableFuture.supplyAsync(
                        () -> app.call("/graphql", "{\"query\":\"{ parallel }\"}"), task -> new Thread(task).start()))
                .limit(2)
                .toList();

        assertThat(visits.of("parallel", 2)).doesNotHaveDuplicates();
        assertThat(answers).map(CompletableFuture::join).noneMatch(answer -> answer.contains("errors"));
    }

    @Test
    void anExceptionHandlerTakesInjectParameters() {
        assertThat(app.call("/graphql", "{\"query\":\"{ failing }\"}")).contains("same true");
    }

    @Test
    void aQueryOverAWebSocketHasItsMessagesScope() {
        try (Socket socket = new Socket(app, "/socket", "graphql-transport-ws")) {
            assertThat(socket.send("{\"type\":\"connection_init\"}").receive()).contains("connection_ack");
            int first = visitIn(socket.send("{\"type\":\"subscribe\",\"id\":\"1\",\"payload\":" + ORDERS + "}")
                    .receive());
            assertThat(socket.receive()).contains("complete");

            assertThat(visitIn(socket.send("{\"type\":\"subscribe\",\"id\":\"2\",\"payload\":" + ORDERS + "}")
                            .receive()))
                    .isNotEqualTo(first);
        }
    }

    @Test
    void aQueryOverAWebSocketKeepsItsScopeUntilItIsAnswered() {
        try (Socket socket = new Socket(app, "/socket", "graphql-transport-ws")) {
            assertThat(socket.send("{\"type\":\"connection_init\"}").receive()).contains("connection_ack");
            String query = ORDERS.replace("orders", "orders: later");
            visitIn(socket.send("{\"type\":\"subscribe\",\"id\":\"1\",\"payload\":" + query + "}")
                    .receive());
            assertThat(endsWithItsScope(visits.one("later"))).isTrue();
        }
    }

    private static String asTenant(String id, String query) {
        return "{\"query\":\"" + query + "\",\"extensions\":{\"given\":\"" + id + "\"}}";
    }

    private static void assertEachOperationHasItsOwnValue(UnaryOperator<String> server) {
        for (String id : List.of("acme", "globex", "acme")) {
            String answer = server.apply(asTenant(id, "{ orders { tenant tenants } }"));
            assertThat(JsonPath.<List<String>>read(answer, "$..orders[*].*"))
                    .as(answer)
                    .hasSize(4)
                    .containsOnly(id + ": " + seenAs(id));
        }
        assertThat(server.apply("{\"query\":\"{ claim }\"}")).contains(Tenants.NONE);
    }

    @Test
    void handlersAndBatchesTakeTheInterceptorsValue() {
        assertEachOperationHasItsOwnValue(operation -> app.call("/graphql", operation));
    }

    @Test
    void eachOperationOverAWebSocketHasItsOwnValue() {
        try (Socket socket = new Socket(app, "/socket", "graphql-transport-ws")) {
            assertThat(socket.send("{\"type\":\"connection_init\"}").receive()).contains("connection_ack");

            assertEachOperationHasItsOwnValue(operation -> {
                String answer = socket.send("{\"type\":\"subscribe\",\"id\":\"" + System.nanoTime() + "\",\"payload\":"
                                + operation + "}")
                        .receive();
                assertThat(socket.receive()).contains("complete");
                return answer;
            });
        }
    }

    @Test
    void anArgumentOfAnInScopeHandlerIsGivenButNeverReplacesTheInterceptorsValue() {
        String claim = "{ claim(tenant: \\\"globex\\\") }";

        assertThat(app.call("/graphql", "{\"query\":\"" + claim + "\"}")).contains(seenAs("globex"));
        assertThat(app.call("/graphql", asTenant("acme", claim))).contains("errors", "\"claim\":null");
    }
}
