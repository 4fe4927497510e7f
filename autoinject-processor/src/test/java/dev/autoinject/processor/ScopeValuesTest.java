package dev.autoinject.processor;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.testing.compile.Compilation;
import java.io.File;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the shared examples cannot show of scope values: those from another jar, Lombok's, and the generated factories. */
class ScopeValuesTest {
    @TempDir
    Path directory;

    private Compilation besideLibrary(String source) throws Exception {
        Compilation library = Sources.plain().compile(Sources.file("lib.Values", """
                public class Values {
                    @ScopeValue public interface User {}
                    public abstract static class Member implements User {}
                    @ScopeValue public record Tenant(String id) {}
                    @ScopeValue public static class Job {}
                }"""));
        Sources.load(directory, library).close();
        Stream<File> own = Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
                .map(File::new);
        return Sources.processing()
                .withClasspath(Stream.concat(own, Stream.of(directory.toFile())).toList())
                .compile(Sources.file("app.Use", "import lib.Values.*; " + source));
    }

    @Test
    void knowsAValueBySupertypesFromAnotherJar() throws Exception {
        Compilation compilation = besideLibrary("""
                class Admin extends Member {}
                @Component class A { A(Admin admin) {} }
                @Service(lifetime = Lifetime.SINGLETON, per = Job.class) class B {}
                @Service(lifetime = Lifetime.SINGLETON, per = Tenant.class) record C(Tenant tenant) {}
                @Service(lifetime = Lifetime.SINGLETON, per = User.class) record D(Member member) {}""");
        assertThat(compilation.errors())
                .map(error -> error.getMessage(Locale.ROOT))
                .satisfiesExactlyInAnyOrder(
                        error -> assertThat(error)
                                .startsWith("CAPTIVE_VALUE at app.A")
                                .contains("scope value User"),
                        error -> assertThat(error)
                                .startsWith("INVALID_DECLARATION at app.B")
                                .contains("Object.equals"));
    }

    @Test
    void leavesAloneAClassThatTheContainerMayNeverConstruct() throws Exception {
        Compilation compilation = besideLibrary("""
                @Component abstract class Base { @Inject Tenant tenant; }
                @Service class A extends Base {}
                @Service(lifetime = Lifetime.SINGLETON) record B(Tenant tenant) {}
                @Component class Setup { @Bean B b() { return new B(new Tenant("master")); } }""");
        assertThat(compilation.errors()).isEmpty();
    }

    @Test
    void trustsLombokToWriteEquals() {
        Compilation compilation = Sources.processing().compile(Sources.file("app.A", """
                @ScopeValue @lombok.EqualsAndHashCode class Tenant {}
                @Service(lifetime = Lifetime.SINGLETON, per = Tenant.class) class A {}"""));
        assertThat(compilation.errors()).isEmpty();
    }

    @Test
    void aFactoryTakesValuesAsArgumentsAndMakesANewPerValueSingletonEachTime() throws Exception {
        Compilation compilation = besideLibrary("""
                @Service(lifetime = Lifetime.SINGLETON, per = Tenant.class) @AutoConstruct record Pool(Tenant tenant) {}
                @Service @AutoConstruct class Orders {
                    @Inject private Tenant tenant;
                    @Inject(required = false) User user;
                    final Pool pool;
                    Orders(Pool pool) { this.pool = pool; }
                    public String toString() { return pool.tenant().id() + " " + tenant.id() + " " + user; }
                }
                public class Use {
                    public static Object run() {
                        Tenant a = new Tenant("a");
                        Pool pool = PoolFactory.create(a);
                        return OrdersFactory.create(pool, new Tenant("b"), null) + " " + (pool == PoolFactory.create(a));
                    }
                }""");
        try (URLClassLoader loader = Sources.load(directory, compilation)) {
            assertThat(loader.loadClass("app.Use").getMethod("run").invoke(null))
                    .isEqualTo("a b null false");
        }
    }
}
