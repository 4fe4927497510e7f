package dev.autoinject.internal.model;

import dev.autoinject.internal.problem.Finding;
import java.lang.reflect.Member;
import java.util.List;

/**
 * What a class's annotations say about injecting it.
 *
 * @param type the class
 * @param constructor how the library would construct it
 * @param members the instance members to inject, in their order
 * @param statics the static members to inject, in their order
 * @param springPoints the members that Spring injects
 * @param callPoints the {@code @Inject} parameters of handler methods, resolved for each call
 * @param mixed the members that Spring would inject as well, if it were not told to leave them
 * @param inScope whether it or one of its methods is marked {@code @InScope}
 * @param findings what is wrong with the members
 */
public record ClassModel(
        Class<?> type,
        ConstructorChoice constructor,
        List<InjectedMember> members,
        List<InjectedMember> statics,
        List<InjectionPoint> springPoints,
        List<InjectionPoint> callPoints,
        List<Member> mixed,
        boolean inScope,
        List<Finding> findings) {

    /** Returns whether the class asks the library for anything. */
    public boolean usesInject() {
        return constructor.annotated()
                || inScope
                || !members.isEmpty()
                || !statics.isEmpty()
                || !callPoints.isEmpty()
                || !findings.isEmpty();
    }
}
