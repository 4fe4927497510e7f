package dev.autoinject.arguments;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Assisted;
import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.support.Tracked;
import dev.autoinject.support.Wiring;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Bean;

class FactoryOfFactoryBeanTest {
    @Service
    static class Caller extends Tracked {}

    interface Exports {
        Export to(String file);
    }

    @Service(lifetime = Lifetime.TRANSIENT, factory = Exports.class)
    record Export(@Assisted String file, Caller caller) {}

    record Kept(List<Export> exports) {}

    static class Keeper implements FactoryBean<Kept> {
        @Inject
        ObjectProvider<Exports> provider;

        @Inject
        Injector injector;

        @Autowired
        Optional<Exports> optional;

        @Autowired
        ObjectProvider<Exports> springs;

        @Autowired
        Optional<Injector> optionalInjector;

        @Override
        public Kept getObject() {
            return new Kept(List.of(
                    provider.getObject().to("a"),
                    injector.get(Exports.class).to("b"),
                    optional.orElseThrow().to("c"),
                    springs.getObject().to("d"),
                    springs.stream().findFirst().orElseThrow().to("e"),
                    optionalInjector.orElseThrow().get(Exports.class).to("f")));
        }

        @Override
        public Class<?> getObjectType() {
            return Kept.class;
        }

        @Override
        public boolean isSingleton() {
            return false;
        }
    }

    @Test
    void aFactoryThatAFactoryBeanLooksUpGivesItsProductsProxies() {
        Wiring.of(Caller.class, Export.class, Keeper.class)
                .warmedWith(Export.class, "warm.csv")
                .run(app -> {
                    Kept kept = app.inScope(() -> app.bean(Kept.class));
                    app.inScope(() -> assertThat(kept.exports())
                            .extracting(export -> export.caller().id())
                            .containsOnly(app.get(Caller.class).id()));
                });
    }

    static class Plain {
        @Autowired
        Optional<Exports> inherited;
    }

    static class Heir extends Plain implements FactoryBean<Kept> {
        Optional<Exports> given;

        @Override
        public Kept getObject() {
            return new Kept(
                    List.of(inherited.orElseThrow().to("a"), given.orElseThrow().to("b")));
        }

        @Override
        public Class<?> getObjectType() {
            return Kept.class;
        }

        @Override
        public boolean isSingleton() {
            return false;
        }
    }

    static class Making {
        @Bean
        static Heir heir(Optional<Exports> given) {
            Heir heir = new Heir();
            heir.given = given;
            return heir;
        }
    }

    @Test
    void soDoesOneThatItInheritsOrItsBeanMethodIsGiven() {
        Wiring.of(Caller.class, Export.class, Making.class)
                .warmedWith(Export.class, "warm.csv")
                .run(app -> {
                    Kept kept = app.inScope(() -> app.bean(Kept.class));
                    app.inScope(() -> assertThat(kept.exports())
                            .extracting(export -> export.caller().id())
                            .containsOnly(app.get(Caller.class).id()));
                });
    }
}
