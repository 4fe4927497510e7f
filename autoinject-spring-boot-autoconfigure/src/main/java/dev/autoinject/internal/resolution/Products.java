package dev.autoinject.internal.resolution;

import dev.autoinject.internal.model.Closing;
import dev.autoinject.internal.model.FactoryMethod;
import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.ModelCache;
import dev.autoinject.internal.model.Names;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.problem.Finding;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Objects;

/** Works out what each method of a factory makes. */
public final class Products {
    private Products() {}

    /**
     * A method of a factory and the service that it makes.
     *
     * @param method the method, with whatever is wrong with it
     * @param service the product, which is a closed form if the factory's service is open
     */
    public record Product(FactoryMethod method, ServiceDefinition service) {}

    /** Reads the abstract methods of a registered factory. */
    public static List<Product> of(Class<?> factory, Catalog catalog, ModelCache models) {
        ServiceDefinition service = Objects.requireNonNull(catalog.productOf(factory));
        return FactoryMethod.abstractMethodsOf(factory).stream()
                .map(method -> service.kind() == ServiceDefinition.Kind.OPEN
                        ? closed(method, factory, service, catalog, models)
                        : new Product(
                                FactoryMethod.read(method, factory, service, models.assistedOf(service)), service))
                .toList();
    }

    private static Product closed(
            Method method, Class<?> factory, ServiceDefinition open, Catalog catalog, ModelCache models) {
        InjectionPoint result = FactoryMethod.resultOf(method, factory);
        Closing closing = result.type().toClass().isAssignableFrom(open.type())
                ? Closing.of(open.type(), result.type())
                : new Closing(List.of(), "this method returns something else", false);
        Finding refusal = Finding.invalid(
                Names.of(method),
                open.label() + " is open, but " + closing.obstacle() + ".",
                "return one of its types with a class for each type argument, and write one method for each.");
        if (closing.obstacle() == null) {
            ClosedForms.Result closed =
                    catalog.formsOf(open).close(open, closing.arguments(), result.site(), null, form -> false);
            if (closed.refusal() == null) {
                return new Product(
                        FactoryMethod.read(method, factory, closed.form(), models.assistedOf(closed.form())),
                        closed.form());
            }
            refusal = closed.refusal();
        }
        return new Product(new FactoryMethod(method, result, List.of(), List.of(refusal)), open);
    }
}
