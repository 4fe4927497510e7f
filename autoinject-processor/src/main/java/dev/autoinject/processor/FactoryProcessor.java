package dev.autoinject.processor;

import dev.autoinject.internal.problem.Finding;
import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import javax.annotation.processing.AbstractProcessor;
import javax.annotation.processing.RoundEnvironment;
import javax.annotation.processing.SupportedAnnotationTypes;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.Element;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.ElementFilter;

/** Generates the factory of each class marked {@code @AutoConstruct}. */
@SupportedAnnotationTypes(FactoryProcessor.AUTO_CONSTRUCT)
public final class FactoryProcessor extends AbstractProcessor {
    static final String AUTO_CONSTRUCT = "dev.autoinject.AutoConstruct";

    private final Set<String> waiting = new LinkedHashSet<>();

    /** Creates the processor; the compiler calls this. */
    public FactoryProcessor() {}

    @Override
    public SourceVersion getSupportedSourceVersion() {
        return SourceVersion.latestSupported();
    }

    @Override
    public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
        Mirrors mirrors = Mirrors.of(processingEnv);
        annotations.stream()
                .flatMap(each -> ElementFilter.typesIn(round.getElementsAnnotatedWith(each)).stream())
                .forEach(type -> waiting.add(type.getQualifiedName().toString()));
        // A type that is still missing in the last round is an error that the compiler reports itself.
        waiting.removeIf(name -> {
            TypeElement type = mirrors.elements().getTypeElement(name);
            return type == null || generate(type, mirrors);
        });
        return false;
    }

    /** Returns whether the class is dealt with, rather than waiting for a type that a later round may generate. */
    private boolean generate(TypeElement type, Mirrors mirrors) {
        if (!Mirrors.isResolved(type)) {
            return false;
        }
        BiConsumer<Element, Finding> report = Diagnostics.to(processingEnv.getMessager());
        SourceClass source = SourceClass.read(type, mirrors);
        Optional<Finding> problem = DeclarationChecks.constructionProblem(source, mirrors)
                .or(() -> FactoryChecks.problemOf(source, mirrors));
        if (problem.isPresent()) {
            report.accept(type, problem.get());
            return true;
        }
        FactoryPlan plan = FactoryPlan.of(source, mirrors);
        if (plan.hasMissingTypes()) {
            return false;
        }
        try {
            boolean guards = Marker.find(type, AUTO_CONSTRUCT)
                    .map(each -> each.flag("guards", true))
                    .orElse(true);
            new FactoryWriter(plan, guards).toFile().writeTo(processingEnv.getFiler());
        } catch (IOException failure) {
            report.accept(
                    type,
                    Finding.invalid(
                            mirrors.locationOf(type),
                            "Its factory cannot be written: " + failure.getMessage(),
                            "rename the class that has the factory's name, or remove @AutoConstruct."));
        }
        return true;
    }
}
