package dev.autoinject.arguments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.autoinject.Assisted;
import dev.autoinject.Decorates;
import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.ServiceScope;
import dev.autoinject.WiringException;
import dev.autoinject.internal.proxy.ScopeProxy;
import dev.autoinject.support.Journal;
import dev.autoinject.support.Tracked;
import dev.autoinject.support.Wiring;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.aopalliance.intercept.MethodInterceptor;
import org.junit.jupiter.api.Test;
import org.springframework.aop.Advisor;
import org.springframework.aop.framework.autoproxy.InfrastructureAdvisorAutoProxyCreator;
import org.springframework.aop.support.DefaultPointcutAdvisor;
import org.springframework.aop.support.NameMatchMethodPointcut;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.annotation.Role;

class FactoryTest {
    @Service
    static class Caller extends Tracked {}

    interface Document {
        String text();
    }

    interface Exports extends Function<Path, String> {
        Export to(Path file, String title, String footer, int copies);

        Document reversed(int copies, String footer, String title, Path file);

        @Override
        default String apply(Path file) {
            return to(file, "title", null, 1).text();
        }
    }

    @Service(
            value = "export",
            lifetime = Lifetime.TRANSIENT,
            factory = Exports.class,
            types = {Export.class, Document.class})
    static class Export extends Tracked implements Document {
        final Caller caller;
        private final String text;

        Export(
                @Assisted Path file,
                Caller caller,
                @Assisted String title,
                @Assisted String footer,
                @Assisted int copies) {
            this.caller = caller;
            this.text = file + " " + title + " " + footer + " " + copies;
        }

        @Override
        public String text() {
            return text;
        }
    }

    static class Front {
        @Inject
        Exports exports;

        @Inject
        ObjectProvider<Export> ours;

        @Autowired
        ObjectProvider<Export> springs;
    }

    private static final Path FILE = Path.of("a.csv");
    private static final Wiring EXPORTS = exportsWith(Front.class);

    private static Wiring exportsWith(Class<?>... more) {
        return Wiring.of(Stream.concat(Stream.of(Caller.class, Export.class), Stream.of(more))
                        .toArray(Class<?>[]::new))
                .warmedWith(Export.class, FILE, "head", "foot", 1);
    }

    private static void everyWayPassesTheArguments(Wiring.App app) {
        Front front = app.bean(Front.class);
        for (int round = 0; round < 3; round++) {
            List<Export> made;
            try (ServiceScope scope = app.injector().openScope()) {
                made = List.of(
                        front.exports.to(FILE, "head", "foot", 2),
                        (Export) front.exports.reversed(2, "foot", "head", FILE),
                        front.ours.getObject(FILE, "head", "foot", 2),
                        front.springs.getObject(FILE, "head", "foot", 2),
                        (Export) app.context().getBean("export", FILE, "head", "foot", 2));
                assertThat(made).extracting(Export::text).containsOnly("a.csv head foot 2");
                assertThat(made.get(0).caller).isSameAs(scope.get(Caller.class));
                assertThat(made).extracting(Export::closes).containsOnly(0);
                assertThat(front.exports.apply(FILE)).isEqualTo("a.csv title null 1");
            }
            assertThat(made).doesNotHaveDuplicates().extracting(Export::closes).containsOnly(1);
        }
        assertThat(front.exports)
                .isSameAs(app.bean(Exports.class))
                .isEqualTo(front.exports)
                .hasToString("Factory " + Exports.class.getName());
        assertThat(app.injector().problems()).isEmpty();
    }

    @Test
    void argumentsAreMatchedByTypeAndNameAndTheProductEndsWithItsScope() {
        EXPORTS.run(FactoryTest::everyWayPassesTheArguments);
    }

    @Test
    void aProviderSaysWhatItNeeds() {
        EXPORTS.run(app -> {
            Front front = app.bean(Front.class);
            app.inScope(() -> front.exports.apply(FILE));
            assertThatThrownBy(() -> front.ours.getObject("secret", 1))
                    .isInstanceOf(WiringException.class)
                    .hasMessageContaining(
                            "takes (Path file, String title, String footer, int copies) from its caller, who passed (String, Integer)");
            assertThatThrownBy(() -> front.ours.getObject(FILE, "", "", null)).isInstanceOf(WiringException.class);
            assertThatThrownBy(front.ours::getObject).hasMessageContaining("inject its factory Exports");
            assertThatThrownBy(front.springs::getObject).hasMessageContaining("inject its factory Exports");
            assertThatThrownBy(() -> app.get(Export.class)).hasMessageContaining("inject its factory Exports");
        });
    }

    @Lazy
    static class Keeper {
        final Export kept;

        Keeper(Exports exports) {
            kept = exports.to(FILE, "", "", 1);
        }
    }

    record Made(Export kept) {}

    static class Maker implements FactoryBean<Made> {
        @Autowired
        Exports exports;

        @Override
        public Made getObject() {
            return new Made(exports.to(FILE, "", "", 1));
        }

        @Override
        public Class<?> getObjectType() {
            return Made.class;
        }
    }

    @Service(lifetime = Lifetime.TRANSIENT)
    static class Passing extends Keeper {
        Passing(Exports exports) {
            super(exports);
        }
    }

    @Test
    void whatOutlivesTheScopeGetsAProductWithProxies() {
        exportsWith(Keeper.class, Maker.class).run(app -> {
            Exports exports = app.bean(Exports.class);
            List<Export> kept = app.inScope(() -> {
                exports.apply(FILE);
                exports.apply(FILE);
                return List.of(app.bean(Keeper.class).kept, app.bean(Made.class).kept());
            });
            for (Export export : kept) {
                assertThat(export.closes()).isZero();
                try (ServiceScope scope = app.injector().openScope()) {
                    assertThat(export.caller.id())
                            .isEqualTo(scope.get(Caller.class).id());
                }
            }
        });
        exportsWith(Passing.class).run(app -> {
            for (int round = 0; round < 3; round++) {
                assertThat(app.inScope(() -> app.injector().create(Passing.class)).kept.caller)
                        .isInstanceOf(ScopeProxy.class);
            }
        });
    }

    interface Trees {
        Tree of(int depth);
    }

    @Service(lifetime = Lifetime.TRANSIENT, factory = Trees.class)
    static class Tree {
        final int size;

        Tree(@Assisted int depth, Trees trees) {
            size = depth == 0 ? 1 : 1 + trees.of(depth - 1).size + trees.of(depth - 1).size;
        }
    }

    @Test
    void aProductMayCallItsOwnFactoryButNotWithoutEnd() {
        Wiring.of(Tree.class).warmedWith(Tree.class, 0).run(app -> {
            Trees trees = app.bean(Trees.class);
            assertThat(List.of(trees.of(3).size, trees.of(3).size)).containsOnly(15);
            assertThatThrownBy(() -> trees.of(-1))
                    .isInstanceOf(WiringException.class)
                    .hasMessageContaining("nests more than");
        });
    }

    interface Notes {
        Document of(String text);
    }

    @Service(lifetime = Lifetime.TRANSIENT, types = Document.class, factory = Notes.class)
    record Note(@Assisted String text) implements Document {}

    @Decorates(Document.class)
    record Quoted(Document inner) implements Document {
        @Override
        public String text() {
            return "<" + inner.text() + ">";
        }
    }

    static class Shouting {
        @Bean
        @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
        static Advisor shout() {
            NameMatchMethodPointcut pointcut = new NameMatchMethodPointcut();
            pointcut.setMappedName("text");
            pointcut.setClassFilter(type -> type == Note.class);
            return new DefaultPointcutAdvisor(pointcut, (MethodInterceptor) call -> call.proceed() + "!");
        }
    }

    @Test
    void aProductIsAdvisedAndDecorated() {
        Wiring.of(Note.class, Quoted.class, Shouting.class, InfrastructureAdvisorAutoProxyCreator.class)
                .warmedWith(Note.class, "warm")
                .run(app -> assertThat(Stream.of("a", "b", null)
                                .map(text -> app.bean(Notes.class).of(text).text()))
                        .containsExactly("<a!>", "<b!>", "<null!>"));
    }

    @Test
    void aPlainProductLeavesSpringsPipeline() {
        Wiring.of(Note.class).runOnce(app -> {
            assertThat(Stream.of("a", "b", "c")
                            .map(text -> app.bean(Notes.class).of(text).text()))
                    .containsExactly("a", "b", "c");
            assertThat(app.route(Note.class).path()).isEqualTo("compiled");
        });
    }

    /** An interface as Kotlin compiles it, unless it is told to use the JVM's default methods. */
    interface Labels {
        Label of(String text);

        Label blank();

        final class DefaultImpls {
            private DefaultImpls() {}

            public static Label blank(Labels self) {
                return self.of("");
            }
        }
    }

    @Service(lifetime = Lifetime.TRANSIENT, factory = Labels.class)
    record Label(@Assisted String text) {}

    @Test
    void aBodyThatKotlinMovedOutOfTheInterfaceRunsAsWritten() {
        Wiring.of(Label.class)
                .runOnce(app -> assertThat(app.bean(Labels.class).blank()).isEqualTo(new Label("")));
    }

    record Report(CharSequence loose, String first, String second, Journal journal) {}

    @Test
    void createGivesEachArgumentToTheParameterOfItsType() {
        EXPORTS.run(app -> {
            Injector injector = app.injector();
            StringBuilder loose = new StringBuilder();
            Journal own = new Journal();
            for (int round = 0; round < 3; round++) {
                assertThat(injector.create(Report.class, "a", loose, "b"))
                        .isEqualTo(new Report(loose, "a", "b", app.journal()));
                assertThat(injector.create(Report.class, own, "a", "b", "c")).isEqualTo(new Report("c", "a", "b", own));
                Export export = app.inScope(() -> injector.create(Export.class, 2, null, "head", FILE));
                assertThat(export.text()).isEqualTo("a.csv head null 2");
                assertThat(export.caller).isInstanceOf(ScopeProxy.class);
                assertThat(export.closes()).isZero();
            }
            assertThatThrownBy(() -> injector.create(Report.class, 1))
                    .hasMessageContaining("No parameter is left for the argument (Integer)");
            assertThatThrownBy(() -> injector.create(Report.class, (Object[]) null))
                    .hasMessageContaining("that is to be null @Assisted");
            assertThatThrownBy(() -> injector.create(Export.class, FILE, 1))
                    .hasMessageContaining("No argument was passed for (String title, String footer)");
            assertThatThrownBy(() -> injector.create(Export.class)).isInstanceOf(WiringException.class);
        });
    }
}
