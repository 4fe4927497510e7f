package dev.autoinject;

import dev.autoinject.autoconfigure.AutoInjectConfiguration;
import dev.autoinject.internal.registration.ServiceScanRegistrar;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Repeatable;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.springframework.context.annotation.Import;

/**
 * Adds the {@link Service services} and {@link Decorates decorators} of other packages and jars, and nothing else from
 * them. Put it on a configuration class. With no attribute it scans that class's package.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
@Repeatable(ServiceScan.Container.class)
@Import({AutoInjectConfiguration.class, ServiceScanRegistrar.class})
public @interface ServiceScan {
    /** The packages to scan, with their sub-packages. Placeholders are resolved. */
    String[] basePackages() default {};

    /** Classes whose packages are scanned. */
    Class<?>[] basePackageClasses() default {};

    /** Holds repeated annotations; the compiler adds it. */
    @Documented
    @Retention(RetentionPolicy.RUNTIME)
    @Target(ElementType.TYPE)
    @Import({AutoInjectConfiguration.class, ServiceScanRegistrar.class})
    @interface Container {
        /** The repeated annotations. */
        ServiceScan[] value();
    }
}
