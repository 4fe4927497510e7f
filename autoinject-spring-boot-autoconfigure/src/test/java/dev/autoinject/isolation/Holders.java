package dev.autoinject.isolation;

import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.Services;
import jakarta.annotation.PostConstruct;
import jakarta.annotation.Resource;
import java.util.List;
import java.util.Optional;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Lazy;

/** Every way to ask for a service and keep it. */
final class Holders {
    /** These get the instance, unless a singleton is being made. */
    static final List<Class<? extends Holder>> LOOK_UPS =
            List.of(ByInjector.class, ByOurProvider.class, ByServices.class, ByLookedUpTransient.class);

    static final List<Class<? extends Holder>> OTHERS = List.of(
            InjectField.class,
            InjectConstructor.class,
            InjectOptional.class,
            InjectList.class,
            InjectLazy.class,
            InjectTransient.class,
            AutowiredField.class,
            PlainConstructor.class,
            AutowiredOptional.class,
            AutowiredList.class,
            AutowiredLazy.class,
            AutowiredTransient.class,
            ByResource.class,
            ByExpression.class,
            ByType.class,
            ByName.class,
            ByAllOfType.class,
            BySpringsProvider.class);

    private Holders() {}

    public interface Who {
        String name();
    }

    @Service(lifetime = Lifetime.TRANSIENT)
    record Relay(Who who) {}

    abstract static class Holder {
        Who kept;

        String name() {
            return kept.name();
        }
    }

    static class InjectOptional extends Holder {
        @Inject
        void set(Optional<Who> who) {
            kept = who.orElseThrow();
        }
    }

    static class InjectList extends Holder {
        @Inject
        void set(List<Who> who) {
            kept = who.get(0);
        }
    }

    static class InjectLazy extends Holder {
        @Inject
        void set(@Lazy Who who) {
            kept = who;
        }
    }

    static class InjectTransient extends Holder {
        @Inject
        void set(Relay relay) {
            kept = relay.who();
        }
    }

    static class AutowiredOptional extends Holder {
        @Autowired
        void set(Optional<Who> who) {
            kept = who.orElseThrow();
        }
    }

    static class AutowiredList extends Holder {
        @Autowired
        void set(List<Who> who) {
            kept = who.get(0);
        }
    }

    static class AutowiredLazy extends Holder {
        @Autowired
        void set(@Lazy Who who) {
            kept = who;
        }
    }

    static class AutowiredTransient extends Holder {
        @Autowired
        void set(Relay relay) {
            kept = relay.who();
        }
    }

    static class ByResource extends Holder {
        @Resource(name = "who")
        void set(Who who) {
            kept = who;
        }
    }

    static class ByExpression extends Holder {
        @Value("#{@who}")
        void set(Who who) {
            kept = who;
        }
    }

    static class ByType extends Holder {
        @Autowired
        void set(ApplicationContext context) {
            kept = context.getBean(Who.class);
        }
    }

    static class ByName extends Holder {
        @Autowired
        void set(ApplicationContext context) {
            kept = (Who) context.getBean("who");
        }
    }

    static class ByAllOfType extends Holder {
        @Autowired
        void set(ApplicationContext context) {
            kept = context.getBeansOfType(Who.class).get("who");
        }
    }

    static class BySpringsProvider extends Holder {
        @Autowired
        void set(ObjectProvider<Who> who) {
            kept = who.getObject();
        }
    }

    static class ByInjector extends Holder {
        @Inject
        void set(Injector injector) {
            kept = injector.get(Who.class);
        }
    }

    static class ByOurProvider extends Holder {
        @Inject
        void set(ObjectProvider<Who> who) {
            kept = who.getObject();
        }
    }

    static class ByLookedUpTransient extends Holder {
        @Inject
        void set(Injector injector) {
            kept = injector.get(Relay.class).who();
        }
    }

    static class InjectField extends Holder {
        @Inject
        Who who;

        @Override
        String name() {
            return who.name();
        }
    }

    static class AutowiredField extends Holder {
        @Autowired
        Who who;

        @Override
        String name() {
            return who.name();
        }
    }

    static class InjectConstructor extends Holder {
        @Inject
        InjectConstructor(Who who) {
            kept = who;
        }
    }

    static class PlainConstructor extends Holder {
        PlainConstructor(Who who) {
            kept = who;
        }
    }

    static class ByServices extends Holder {
        @PostConstruct
        void set() {
            kept = Services.get(Who.class);
        }
    }
}
