package dev.autoinject.internal.container;

import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.boot.context.properties.source.InvalidConfigurationPropertyValueException;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.Environment;

/** The {@code autoinject.*} properties. They are read before any bean exists, so they are bound by hand. */
@ConfigurationProperties("autoinject")
public class Settings {
    /** What start-up does about wiring errors. */
    public enum Validation {
        /** Stops with the report. */
        FAIL,
        /** Logs the report and starts. */
        WARN,
        /** Checks only that the proxies that are needed can be made. */
        OFF
    }

    /** What start-up does about wiring errors. A proxy that cannot be made is refused in every mode. */
    private Validation validation = Validation.FAIL;

    /** Whether scoped and transient services may skip the post-processors that have no interest in them. */
    private boolean fastPath = true;

    /** Whether to register the services of every jar on the class path that autoinject-processor has indexed. */
    private boolean discoverLibraries = false;

    /** Whether the tasks of Boot's applicationTaskExecutor run in their submitter's scope. Async methods always do. */
    private boolean taskExecutorScope = true;

    static Settings from(@Nullable Environment environment) {
        if (!(environment instanceof ConfigurableEnvironment)) {
            return new Settings();
        }
        try {
            return Binder.get(environment).bindOrCreate("autoinject", Settings.class);
        } catch (BindException wrong) {
            ConfigurationProperty property = wrong.getProperty();
            if (property == null) {
                throw wrong;
            }
            String valid =
                    wrong.getTarget().getType().toClass() == Validation.class ? "fail, warn and off" : "true and false";
            InvalidConfigurationPropertyValueException invalid = new InvalidConfigurationPropertyValueException(
                    property.getName().toString(), property.getValue(), "The valid values are " + valid + ".");
            invalid.addSuppressed(wrong);
            throw invalid;
        }
    }

    public Validation getValidation() {
        return validation;
    }

    public void setValidation(Validation validation) {
        this.validation = validation;
    }

    public boolean isFastPath() {
        return fastPath;
    }

    public void setFastPath(boolean fastPath) {
        this.fastPath = fastPath;
    }

    public boolean isDiscoverLibraries() {
        return discoverLibraries;
    }

    public void setDiscoverLibraries(boolean discoverLibraries) {
        this.discoverLibraries = discoverLibraries;
    }

    public boolean isTaskExecutorScope() {
        return taskExecutorScope;
    }

    public void setTaskExecutorScope(boolean taskExecutorScope) {
        this.taskExecutorScope = taskExecutorScope;
    }
}
