package dev.autoinject.internal.integration.graphql;

import dev.autoinject.internal.container.Gateway;
import dev.autoinject.internal.model.HandlerParameters;
import dev.autoinject.internal.reliance.Members;
import dev.autoinject.internal.reliance.Reliance;
import graphql.GraphQLContext;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.BiFunction;
import org.dataloader.BatchLoaderEnvironment;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.graphql.data.method.annotation.support.BatchLoaderHandlerMethod;
import org.springframework.graphql.execution.BatchLoaderRegistry;
import org.springframework.graphql.execution.DefaultBatchLoaderRegistry;

/**
 * A {@code @BatchMapping} method with {@code @Inject} parameters. Spring asks no resolver for such a method, and would
 * give the keys to every collection, so it is shown the other parameters only.
 */
final class InjectingBatchMethod extends BatchLoaderHandlerMethod {
    private final Gateway gateway;
    private final MethodParameter[] all;
    private final MethodParameter[] shown;

    private InjectingBatchMethod(BatchLoaderHandlerMethod original, Gateway gateway) {
        super(
                original,
                members().readIfSet(original, "executor", Executor.class),
                members().read(original, "invokeAsync", Boolean.class));
        this.gateway = gateway;
        this.all = original.getMethodParameters();
        this.shown = Arrays.stream(all).filter(each -> !isInjected(each)).toArray(MethodParameter[]::new);
    }

    static void replaceIn(BatchLoaderRegistry registry, Gateway gateway) {
        if (registry instanceof DefaultBatchLoaderRegistry) {
            for (Object entry : members().read(registry, "loaders", List.class)) {
                replace(entry, false, gateway);
            }
            for (Object entry : members().read(registry, "mappedLoaders", List.class)) {
                replace(entry, true, gateway);
            }
        }
    }

    private static void replace(Object entry, boolean mapped, Gateway gateway) {
        BatchLoaderHandlerMethod original = methodBehind(members().read(entry, "loader", Object.class));
        if (original != null
                && Arrays.stream(original.getMethodParameters()).anyMatch(InjectingBatchMethod::isInjected)) {
            InjectingBatchMethod method = new InjectingBatchMethod(original, gateway);
            BiFunction<Collection<?>, BatchLoaderEnvironment, ?> loader =
                    mapped ? method::invokeForMap : method::invokeForIterable;
            members().write(entry, "loader", loader);
        }
    }

    /** The loader of a controller's method is a method reference, whose one field is its receiver. */
    private static @Nullable BatchLoaderHandlerMethod methodBehind(Object loader) {
        if (!loader.getClass().getPackageName().equals(BatchLoaderHandlerMethod.class.getPackageName())) {
            return null;
        }
        return members().capturedBy(loader, BatchLoaderHandlerMethod.class);
    }

    private static Members members() {
        return Reliance.GRAPHQL_BATCH_PARAMETERS.require();
    }

    private static boolean isInjected(MethodParameter parameter) {
        return HandlerParameters.isSupplied(parameter);
    }

    @Override
    public MethodParameter[] getMethodParameters() {
        return shown;
    }

    @Override
    protected @Nullable Object doInvoke(GraphQLContext context, Object... resolved) {
        Object[] values = new Object[all.length];
        int next = 0;
        for (int i = 0; i < all.length; i++) {
            values[i] = isInjected(all[i]) ? gateway.argumentFor(all[i]) : resolved[next++];
        }
        return super.doInvoke(context, values);
    }
}
