package toolkit;

import dev.autoinject.Assisted;
import dev.autoinject.AutoConstruct;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;

@AutoConstruct
@Service(lifetime = Lifetime.TRANSIENT, factory = ExportFactory.class)
class Export {
    private final String file;
    private final App.Counter counter;

    Export(@Assisted String file, App.Counter counter) {
        this.file = file;
        this.counter = counter;
    }

    String describe() {
        return file + " " + counter.next();
    }
}
