package dev.autoinject.processor;

import dev.autoinject.internal.index.ServiceIndex;
import dev.autoinject.internal.problem.Finding;
import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import javax.annotation.processing.AbstractProcessor;
import javax.annotation.processing.RoundEnvironment;
import javax.annotation.processing.SupportedAnnotationTypes;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.Element;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.ElementFilter;
import javax.tools.Diagnostic;

/** Reports the wiring mistakes that the sources make certain, and writes the service index. */
// Every annotation, since any may be a composed @Service, and the index must be updated when the last service goes.
@SupportedAnnotationTypes("*")
public final class WiringProcessor extends AbstractProcessor {
    private final Set<String> topLevelNames = new LinkedHashSet<>();

    /** Creates the processor; the compiler calls this. */
    public WiringProcessor() {}

    @Override
    public SourceVersion getSupportedSourceVersion() {
        return SourceVersion.latestSupported();
    }

    @Override
    public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
        // Names, since elements do not outlive their round, and only the last round has every generated type.
        ElementFilter.typesIn(round.getRootElements())
                .forEach(type -> topLevelNames.add(type.getQualifiedName().toString()));
        if (round.processingOver()) {
            finish(Mirrors.of(processingEnv));
        }
        return false;
    }

    private void finish(Mirrors mirrors) {
        Set<TypeElement> compiled = topLevelNames.stream()
                .map(mirrors.elements()::getTypeElement)
                .filter(Objects::nonNull)
                .flatMap(Mirrors::withNested)
                .collect(Collectors.toCollection(LinkedHashSet::new));
        BiConsumer<Element, Finding> report = Diagnostics.to(processingEnv.getMessager());
        compiled.stream().filter(Mirrors::isResolved).forEach(new DeclarationChecks(mirrors, report)::check);
        compiled.stream().filter(Mirrors::isResolved).forEach(new ArgumentChecks(compiled, mirrors, report)::check);
        KeyChecks keys = new KeyChecks(mirrors, report);
        compiled.forEach(keys::checkAnnotation);
        SourceGraph graph = new SourceGraph(compiled, mirrors);
        Keepers keepers = new Keepers(graph);
        new GraphChecks(graph, keepers, mirrors, report).check();
        new ValueChecks(graph, keepers, mirrors, report).check();
        new BoundChecks(graph, mirrors, report).check();
        keys.checkMaps(graph);
        try {
            new IndexWriter(processingEnv.getFiler(), mirrors).write(compiled);
        } catch (IOException failure) {
            processingEnv
                    .getMessager()
                    .printMessage(
                            Diagnostic.Kind.ERROR, "Cannot write " + ServiceIndex.PATH + ": " + failure.getMessage());
        }
    }
}
