package dev.autoinject.internal.injection;

import dev.autoinject.internal.model.ClassModel;
import dev.autoinject.internal.model.InjectedMember;
import dev.autoinject.internal.request.ActiveRequest;
import dev.autoinject.internal.request.RequestInference;
import dev.autoinject.internal.request.ServiceRequest;
import dev.autoinject.internal.request.Subject;
import dev.autoinject.internal.scope.Claim;
import dev.autoinject.internal.scope.Owner;
import dev.autoinject.internal.scope.ScopeManager;
import java.lang.reflect.Member;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Injects static members, each once per context. */
public final class StaticInjector {
    private final Set<Class<?>> complete = ConcurrentHashMap.newKeySet();
    private final Map<Class<?>, Declaring> classes = new ConcurrentHashMap<>();
    private final MemberInjector members;
    private final ScopeManager scopes;
    private final RequestInference inference;
    private final ServiceInstances services;

    StaticInjector(MemberInjector members, ScopeManager scopes, RequestInference inference, ServiceInstances services) {
        this.inference = inference;
        this.members = members;
        this.scopes = scopes;
        this.services = services;
    }

    /** The static members that one class declares itself. The claim guards the set of those that have been started. */
    private record Declaring(String name, Owner owner, Claim claim, Set<Member> started) {}

    /** Injects the static members of a class and its superclasses, unless that has been done. */
    public void inject(ClassModel model) {
        if (model.statics().isEmpty() || complete.contains(model.type())) {
            return;
        }
        RequestInference.chain().requireNoError(model.findings());
        boolean all = true;
        for (InjectedMember member : model.statics()) {
            all &= injectOnce(member);
        }
        if (all) {
            complete.add(model.type());
        }
    }

    /** Returns false where this thread is still injecting the class further up, as when a member needs an instance of it. */
    private boolean injectOnce(InjectedMember member) {
        Class<?> type = member.member().getDeclaringClass();
        Declaring declaring = classes.computeIfAbsent(type, key -> {
            String name = key.getName() + "#static";
            return new Declaring(name, services.lastingOwner(name), new Claim(), new HashSet<>());
        });
        boolean outermost = !declaring.claim().isHeldByCurrentThread();
        if (outermost) {
            declaring
                    .claim()
                    .take(
                            scopes,
                            "the static members of " + type.getName(),
                            () -> RequestInference.chain().cycle(declaring.name(), type));
        }
        try {
            if (declaring.started().add(member.member())) {
                inject(member, declaring);
            }
            return outermost;
        } finally {
            if (outermost) {
                declaring.claim().release();
            }
        }
    }

    private void inject(InjectedMember member, Declaring declaring) {
        ServiceRequest request = ServiceRequest.lasting(declaring.owner(), RequestInference.chain())
                .forDependenciesOf(Subject.of(declaring.name(), member.member().getDeclaringClass()))
                .injectedInto(null);
        ActiveRequest active = inference.beginSingleton(request);
        try {
            if (member.mode() == InjectedMember.Mode.PART) {
                members.injectPart(null, member, request, Collections.newSetFromMap(new IdentityHashMap<>()));
            } else {
                members.injectMember(null, member, request);
            }
        } catch (RuntimeException | Error failure) {
            declaring.started().remove(member.member());
            throw failure;
        } finally {
            active.end();
        }
    }
}
