package dev.autoinject.internal.resolution;

import dev.autoinject.internal.model.ModelCache;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

/**
 * What one context knows about its beans without creating any.
 *
 * @param beanFactory the definitions
 * @param catalog the services
 * @param models the classes' annotations
 * @param resolver what serves a point
 * @param diagnoses why nothing serves a point
 * @param dependencies what a bean depends on
 */
public record Resolution(
        DefaultListableBeanFactory beanFactory,
        Catalog catalog,
        ModelCache models,
        CandidateResolver resolver,
        Diagnoses diagnoses,
        DependencyReader dependencies) {}
