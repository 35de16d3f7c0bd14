/**
 * Every Python runs this as it starts, whichever environment it belongs to, once the editable installs are on its path.
 * It turns those towards the base, keeps installers from the user's packages, notes where packages came from, and
 * hands over to any module of the same name.
 */
export const STARTUP = `
import atexit, os, site, sys, sysconfig

def moved(path):
    real = os.path.realpath(path) + os.sep
    installed = real.startswith(os.path.realpath(sys.prefix) + os.sep) and sys.prefix.startswith((HEAD, BASE))
    if installed or '-packages' + os.sep in real[len(HEAD):] or real.startswith(BASE + os.sep):
        return path
    return BASE + real[len(HEAD):-1] if real.startswith(HEAD + os.sep) and os.path.isabs(path) else path

def note(kind, paths):
    with open(os.path.join(HERE, kind), 'ab') as log:
        log.write(b''.join(os.fsencode(path) + b'\\n' for path in paths))

def note_modules():
    files = [getattr(module, '__dict__', {}).get('__file__') for name, module in list(sys.modules.items()) if '.' not in name]
    note('modules', [os.path.realpath(file) for file in files if isinstance(file, str)])

def steer_pip():
    os.environ.pop('PIP_REQUIRE_VIRTUALENV', None)
    options = {word.split('=')[0] for word in sys.argv} | {'--' + name[4:].lower() for name in os.environ if name.startswith('PIP_')}
    has_place = options & {'--user', '-t', '--target', '--prefix', '--root', '--python'}
    if 'install' in sys.argv and is_shared and not is_virtual and not has_place:
        sys.argv.insert(sys.argv.index('install') + 1, '--user')
        if site.ENABLE_USER_SITE and not sites[-1].startswith(OURS):
            # The user's own packages stay in sight once PYTHONUSERBASE names the base's.
            os.makedirs(site.USER_SITE, exist_ok=True)
            with open(os.path.join(site.USER_SITE, '~user.pth'), 'w') as pointer:
                pointer.write('import site; site.addsitedir(%a)\\n' % sites[-1])

def guard(event, args):
    if event == 'import' and args[0].startswith('pip._internal'):
        steer_pip()
    elif event in WRITES and (event != 'open' or args[2] & (os.O_WRONLY | os.O_RDWR)):
        for path in args[WRITES[event]]:
            real = '' if isinstance(path, int) else os.path.realpath(os.fsdecode(path))
            if (real + os.sep).startswith(theirs) and not real.startswith(OURS) and not (event == 'os.mkdir' and os.path.isdir(real)):
                # Python does without its compiled files, and says nothing.
                if '__pycache__' not in real:
                    note('refused', [real])
                raise PermissionError(13, 'The base may not change this', real)

OURS = os.path.dirname(HERE) + os.sep
WRITES = dict.fromkeys(['open', 'os.mkdir', 'os.remove', 'os.rmdir', 'shutil.rmtree'], slice(1))
WRITES.update({'os.rename': slice(2), 'os.link': slice(1, 2), 'os.symlink': slice(1, 2)})
sites = [os.path.realpath(path) for path in site.getsitepackages() + [site.getusersitepackages()]]
is_virtual = os.path.exists(os.path.join(sys.prefix, 'pyvenv.cfg'))
# An environment that a command has just made is its own, wherever it lies.
is_new = is_virtual and os.path.getmtime(os.path.join(sys.prefix, 'lib')) >= os.path.getmtime(__file__)
is_shared = not is_new and not os.path.realpath(sys.prefix).startswith(OURS)
shared = [sys.prefix] if is_virtual else sites + [sysconfig.get_path('scripts')]
next_door = [OURS + name for name in os.listdir(OURS) if os.path.islink(OURS + name)]
of_user = [HEAD, sites[-1], os.path.join(site.getuserbase(), 'bin')] + next_door
guarded = [os.path.realpath(path) for path in of_user + (shared if is_shared else [])]
# pip first moves a folder to a name beside it that starts with a tilde.
theirs = tuple(start for path in guarded for start in (path + os.sep, os.path.join(os.path.dirname(path), '~')))

# What is installed for the user goes to the base's folder, and hides the user's other versions.
site.USER_SITE = HERE + site.USER_SITE[len(site.getuserbase()):]
site.USER_BASE = sysconfig.get_config_vars()['userbase'] = HERE
if not is_virtual and os.path.isdir(site.USER_SITE) and site.USER_SITE not in sys.path:
    first = next((at for at, path in enumerate(sys.path) if os.path.realpath(path) in sites), len(sys.path))
    later = sys.path[first:]
    del sys.path[first:]
    site.addsitedir(site.USER_SITE)
    sys.path += [path for path in later if path not in sys.path]
if hasattr(sys, 'addaudithook'):
    sys.addaudithook(guard)

sys.path[:] = [moved(path) for path in sys.path if path != HERE]
for name, finder in list(sys.modules.items()):
    if name.startswith('__editable__'):
        mapping = getattr(finder, 'MAPPING', {})
        mapping.update({package: moved(path) for package, path in mapping.items()})
        for paths in getattr(finder, 'NAMESPACES', {}).values():
            paths[:] = [moved(path) for path in paths]
note('sites', sites)
atexit.register(note_modules)

this = sys.modules.pop(__name__)
try:
    import sitecustomize
except ImportError:
    sys.modules[__name__] = this
`
