package dev.autoinject.internal.injection;

import dev.autoinject.internal.model.ClassModel;
import dev.autoinject.internal.model.InjectedMember;
import dev.autoinject.internal.scope.Frame;
import dev.autoinject.internal.scope.Owner;
import dev.autoinject.internal.scope.Scopes;
import java.lang.reflect.Member;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;

/** Injects static members, each once per context. */
public final class Statics {
    private final Set<Class<?>> complete = ConcurrentHashMap.newKeySet();
    private final ReentrantLock lock = new ReentrantLock();
    private final Set<Member> started = new HashSet<>();
    private final Map<Class<?>, Owner> owners = new HashMap<>();

    private final Members members;
    private final Scopes scopes;
    private final ServiceInstances services;

    Statics(Members members, Scopes scopes, ServiceInstances services) {
        this.members = members;
        this.scopes = scopes;
        this.services = services;
    }

    /** Injects the static members of a class and its superclasses, unless that has been done. */
    public void inject(ClassModel model) {
        if (model.statics().isEmpty() || complete.contains(model.type())) {
            return;
        }
        Failures.requireNoError(model.findings());
        lock.lock();
        try {
            model.statics().forEach(this::injectOnce);
            complete.add(model.type());
        } finally {
            lock.unlock();
        }
    }

    private void injectOnce(InjectedMember member) {
        if (!started.add(member.member())) {
            return;
        }
        Class<?> declaring = member.member().getDeclaringClass();
        String name = declaring.getName() + "#static";
        Owner owner = owners.computeIfAbsent(declaring, key -> services.lastingOwner(name));
        Frame frame = Frame.begin(scopes, NamedSubject.of(name, declaring), Frame.Holder.LASTING, owner);
        try {
            if (member.mode() == InjectedMember.Mode.PART) {
                members.injectPart(null, member, Collections.newSetFromMap(new IdentityHashMap<>()));
            } else {
                members.injectMember(null, member, null);
            }
        } catch (RuntimeException | Error failure) {
            started.remove(member.member());
            throw failure;
        } finally {
            frame.close();
        }
    }
}
