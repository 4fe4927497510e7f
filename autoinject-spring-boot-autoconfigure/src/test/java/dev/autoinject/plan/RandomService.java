package dev.autoinject.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;

/** Writes the source of a service with a random mix of features. Each one shows in the journal or in what it returns. */
final class RandomService {
    private static final List<String> DEPENDENCIES = List.of(
            "Leaf",
            "Caller",
            "Shared",
            "Handle",
            "List<Plugin>",
            "Set<Plugin>",
            "Map<String, Plugin>",
            "Plugin[]",
            "Optional<Caller>",
            "Optional<Runnable>",
            "ObjectProvider<Leaf>",
            "ApplicationContext",
            "@Value(\"${size}\") int",
            "@Value(\"${size}\") List<String>",
            "@Value(\"#{@shared.order}\") String",
            "@Value(\"${absent:#{null}}\") String");

    private final Random random;
    private final int number;
    private final StringBuilder base = new StringBuilder();
    private final StringBuilder body = new StringBuilder();
    private final List<String> interfaces = new ArrayList<>();
    private final List<String> fields = new ArrayList<>(List.of("colour"));

    RandomService(Random random, int number) {
        this.random = random;
        this.number = number;
    }

    String source() {
        members();
        callbacks();
        boolean byDefault = random.nextInt(4) == 0;
        String lifetime = random.nextBoolean() ? "Lifetime.SCOPED" : "Lifetime.TRANSIENT";
        String source = """
                %s public interface Job# extends Job {}
                public static class Base# { protected Journal journal; %s }
                %s %s %s public static class Service# extends Base# implements Job#%s {
                    String colour;
                    public void setColour(String colour) { this.colour = colour; }
                    %s
                    %s %s public String run() { return show(%s); }
                }
                %s
                """.formatted(
                        byDefault ? "@ImplementedBy(value = Service#.class, lifetime = " + lifetime + ")" : "",
                        base,
                        byDefault ? "" : "@Service(lifetime = " + lifetime + ", types = Job#.class)",
                        sometimes("@Empty"),
                        sometimes("@Tagged"),
                        interfaces.stream().map(each -> ", " + each).collect(Collectors.joining()),
                        body,
                        sometimes("@Watched"),
                        random.nextInt(8) == 0 ? "@Counted" : "",
                        String.join(", ", fields),
                        sometimes("""
                            @Decorates(Job#.class) public static class Layer# implements Job# {
                                private final Job# inner;
                                @Autowired Leaf leaf;
                                Layer#(Caller caller, Job# inner) { this.inner = inner; }
                                public String run() { return leaf + "(" + inner.run() + ")"; }
                            }"""));
        return source.replaceAll("#(?![{])", String.valueOf(number));
    }

    private void members() {
        String parameter = dependency();
        body.append("Object first; public Service#(Journal journal, " + parameter
                + " first) { this.journal = journal; this.first = first; }");
        fields.add("first");
        for (int i = random.nextInt(4); i > 0; i--) {
            String dependency = dependency();
            String annotation = random.nextBoolean() ? "@Autowired " : "@Inject ";
            String field = "field" + i;
            fields.add(field);
            (random.nextInt(3) == 0 ? base : body)
                    .append(
                            random.nextBoolean()
                                    ? (dependency.startsWith("@") ? "" : annotation) + dependency + " " + field + ";"
                                    : "Object %s; %s void set%d(%s value) { %s = value; journal.add(\"set %d\"); }"
                                            .formatted(field, annotation, i, dependency, field, i));
        }
        if (random.nextInt(5) == 0) {
            body.append("@Resource(name = \"leaf\") Leaf resource; @Autowired(required = false) Runnable absent;");
            fields.addAll(List.of("resource", "absent"));
        }
    }

    private void callbacks() {
        base.append(sometimes("@PostConstruct private void start() { journal.add(\"base started\"); }"));
        body.append(sometimes("@PostConstruct private void start() { journal.add(\"started\"); }"));
        body.append(sometimes("@PreDestroy void stop() { journal.add(\"stopped\"); }"));
        if (implementing("InitializingBean", "public void afterPropertiesSet() { journal.add(\"properties set\"); }")) {
            base.append(random.nextBoolean() ? "@PostConstruct public void afterPropertiesSet() {}" : "");
        }
        implementing("AutoCloseable", "public void close() { journal.add(\"closed\"); }");
        implementing("BeanNameAware", "public void setBeanName(String name) { journal.add(name); }");
        implementing(
                "EnvironmentAware",
                "public void setEnvironment(Environment environment) { journal.add(\"environment\"); }");
    }

    private boolean implementing(String type, String method) {
        boolean chosen = random.nextInt(4) == 0;
        if (chosen) {
            interfaces.add(type);
            body.append(method);
        }
        return chosen;
    }

    private String dependency() {
        return DEPENDENCIES.get(random.nextInt(DEPENDENCIES.size()));
    }

    private String sometimes(String source) {
        return random.nextInt(3) == 0 ? source : "";
    }
}
