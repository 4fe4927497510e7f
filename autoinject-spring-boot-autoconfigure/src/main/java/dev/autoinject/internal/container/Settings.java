package dev.autoinject.internal.container;

import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.InvalidConfigurationPropertyValueException;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.Environment;
import org.springframework.util.Assert;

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

    /** How many values of one scope value type may have per-value singletons. Past it the least recently used is evicted. */
    private int perValueLimit = 10_000;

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
            String valid = switch (property.getName().getLastElement(ConfigurationPropertyName.Form.UNIFORM)) {
                case "validation" -> "fail, warn and off";
                case "pervaluelimit" -> "whole numbers from 1 on";
                default -> "true and false";
            };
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

    public int getPerValueLimit() {
        return perValueLimit;
    }

    public void setPerValueLimit(int perValueLimit) {
        Assert.isTrue(perValueLimit > 0, "The limit must be at least 1");
        this.perValueLimit = perValueLimit;
    }
}
