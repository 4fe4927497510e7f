package dev.autoinject.benchmarks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.CommandLineOptions;
import org.openjdk.jmh.runner.options.OptionsBuilder;

/** Runs the measurements that the arguments name, and prints their ratios beside the targets. */
public final class Benchmarks {
    private static final String USAGE = """
            Usage: benchmarks/run [--quick | --smoke] [--repeat=N] [group...]
                   benchmarks/run jmh [JMH's options]

            With no group, all those run that have a target:
              request        six ordinary services, beside the floor, singletons and Spring's request scope
              integration    the same beside Spring Integration
              transactional  one transactional service, beside the singleton
              transients     ten transients, beside new, Dagger, avaje-inject, Guice and Spring
              disposal       closing a scope with 10,000 and with 100,000 transients
              factories      a factory call, beside Guice's assisted injection
              generics       a closed generic, beside the class written by hand
              values         a scope value beside a thread-local, and a per-value proxy beside a scoped one
              startup        start-up in two shapes; numbers after it replace 0, 1000 and 10000 services
            These run only when they are named:
              scopes         a call through a proxy, and scopes with plain services
              threads        scopes and transients on two threads at once
              http           requests per second; needs wrk on the path

              --quick        measures briefly, and leaves out start-up with 10,000 services
              --smoke        only shows that the benchmarks run
              --repeat=N     uses N times as many JVMs for each JMH benchmark and start-up
            """;

    private final Set<Group> groups = EnumSet.noneOf(Group.class);
    private final List<Integer> sizes = new ArrayList<>();
    private Effort effort = Effort.FULL;
    private int repeat = 1;
    private boolean startUp;
    private boolean http;

    private Benchmarks() {}

    /** Runs them; {@code --help} lists the arguments. */
    public static void main(String[] arguments) throws Exception {
        if (arguments.length > 0 && arguments[0].equals("jmh")) {
            jmh(new OptionsBuilder()
                    .parent(new CommandLineOptions(Arrays.copyOfRange(arguments, 1, arguments.length))));
            return;
        }
        Benchmarks benchmarks = new Benchmarks();
        for (String argument : arguments) {
            if (argument.equals("--help")) {
                System.out.print(USAGE);
                return;
            }
            if (!benchmarks.accept(argument)) {
                System.err.print("Unknown argument '" + argument + "'.\n" + USAGE);
                System.exit(2);
            }
        }
        benchmarks.run();
    }

    private boolean accept(String argument) {
        switch (argument) {
            case "--quick" -> effort = Effort.QUICK;
            case "--smoke" -> effort = Effort.SMOKE;
            case "startup" -> startUp = true;
            case "http" -> http = true;
            default -> {
                if (argument.matches("--repeat=[1-9]\\d?")) {
                    repeat = Integer.parseInt(argument.substring("--repeat=".length()));
                } else if (startUp && argument.matches("\\d{1,6}")) {
                    sizes.add(Integer.valueOf(argument));
                } else {
                    List<Group> named = Arrays.stream(Group.values())
                            .filter(group ->
                                    group.name().toLowerCase(Locale.ROOT).equals(argument))
                            .toList();
                    groups.addAll(named);
                    return !named.isEmpty();
                }
            }
        }
        return true;
    }

    private void run() throws Exception {
        if (groups.isEmpty() && !startUp && !http) {
            Arrays.stream(Group.values()).filter(Group::isDefault).forEach(groups::add);
            startUp = true;
        }
        List<String> figures = new ArrayList<>();
        List<Target> targets = new ArrayList<>();
        if (!groups.isEmpty()) {
            ChainedOptionsBuilder options = effort.applyTo(new OptionsBuilder().forks(repeat));
            groups.forEach(group -> options.include(group.pattern));
            Scores scores = jmh(options);
            figures.addAll(scores.lines());
            groups.forEach(group -> targets.addAll(group.targets(scores)));
        }
        if (startUp) {
            for (StartUp.Result result : new StartUp(effort, repeat).measure(sizes)) {
                figures.add(result.line());
                targets.add(result.target());
            }
        }
        if (http) {
            Throughput.measure(effort);
        }
        System.out.println();
        figures.forEach(System.out::println);
        System.out.println();
        targets.forEach(target -> System.out.println(target.line()));
        if (effort != Effort.FULL) {
            System.out.println("This run was too short for figures that can be relied on.");
        }
    }

    private static Scores jmh(ChainedOptionsBuilder options) throws RunnerException {
        return new Scores(
                new Runner(options.addProfiler("gc").shouldFailOnError(true).build()).run());
    }
}
