/** electron-builder's configuration, for a folder that `stage` has filled. */
import { createRequire } from 'node:module';
import path from 'node:path';
import { NOTICES_FILE } from './notices.js';

/**
 * @typedef {object} Options
 * @property {'linux' | 'darwin' | 'win32'} platform
 * @property {string} arch
 * @property {string} out
 * @property {string} maintainer
 * @property {string} homepage
 * @property {boolean} [staff] With the solution.
 * @property {string} [image] The container image's archive.
 * @property {string} [electron] Electron's zip or folder, in place of a download.
 */

/** Windows knows an installed lab by this, so a new one would end upgrades. */
export const APP_ID = 'local.xv6lab.desktop';
/** Under /opt. Chromium cannot start its set-uid sandbox from a path with a space. */
export const LINUX_FOLDER = 'xv6lab';
/** electron-builder puts this on the PATH, where `xv6lab` is the command line. */
export const LINUX_EXECUTABLE = 'xv6lab-desktop';
/** Each command, and its bundle. */
export const COMMANDS = { xv6lab: 'cli.js', 'xv6lab-qemu': 'qemu.js' };

/** @type {import('electron-builder').Configuration['electronFuses']} */
const FUSES = {
  // The command line needs it: see docs/packaging.md.
  runAsNode: true,
  enableNodeOptionsEnvironmentVariable: false,
  enableNodeCliInspectArguments: false,
  enableEmbeddedAsarIntegrityValidation: true,
  onlyLoadAppFromAsar: true,
  grantFileProtocolExtraPrivileges: false,
  loadBrowserProcessSpecificV8Snapshot: false,
  // There are no cookies, and macOS would ask for the keychain.
  enableCookieEncryption: false,
  // Flipping a fuse breaks the signature, and signing is skipped for a pull request.
  resetAdHocDarwinSignature: true,
};

/** What Electron links against. Newer systems have renamed some with `t64`. */
const DEBIAN_LIBRARIES = [
  'libgtk-3-0t64 | libgtk-3-0',
  'libasound2t64 | libasound2',
  'libatspi2.0-0t64 | libatspi2.0-0',
  'libgbm1',
  'libnss3',
  'xdg-utils',
];

/**
 * @param {string} folder
 * @param {Options} options
 * @returns {import('electron-builder').Configuration}
 */
export function configuration(folder, options) {
  const installer = (/** @type {string} */ name) => path.join(folder, 'installer', name);
  const hasCertificate = Boolean(process.env.CSC_LINK || process.env.CSC_NAME);
  return {
    appId: APP_ID,
    productName: options.platform === 'linux' ? LINUX_FOLDER : 'xv6 Lab',
    artifactName: `xv6lab${options.staff ? '-staff' : ''}-\${version}-\${os}-\${arch}.\${ext}`,
    directories: { app: 'app', buildResources: 'installer', output: options.out },
    electronVersion: createRequire(import.meta.url)('electron/package.json').version,
    electronDist: options.electron,
    electronLanguages: ['en-US', 'fa'],
    electronFuses: FUSES,
    // Every package is in the bundles: there is none to collect or rebuild.
    beforeBuild: () => Promise.resolve(false),
    // A `node_modules` at the top of what is copied would be dropped.
    extraResources: ['lab', 'lab/node_modules/@zigc', 'bin', NOTICES_FILE].map((name) => ({
      from: name,
      to: name,
    })),
    publish: null,
    // This one's runtime does not need libfuse2, which Ubuntu no longer installs.
    toolsets: { appimage: '1.0.3' },

    linux: {
      target: ['deb', 'AppImage'],
      executableName: LINUX_EXECUTABLE,
      icon: installer('icons'),
      category: 'Education',
      synopsis: 'A lab for learning how a kernel manages memory',
      maintainer: options.maintainer,
      syncDesktopName: true,
      desktop: { entry: { Name: 'xv6 Lab' } },
    },
    deb: {
      depends: DEBIAN_LIBRARIES,
      recommends: [],
      packageCategory: 'education',
      fpm: [
        ...Object.keys(COMMANDS).map((command) => `${installer(command)}=/usr/bin/${command}`),
        `${path.join(folder, NOTICES_FILE)}=/usr/share/doc/xv6lab/copyright`,
      ],
    },

    win: { target: 'nsis', icon: installer('icons/icon.ico') },
    nsis: {
      // This installs in "xv6 Lab". One click would choose "xv6lab", the exam policy's folder.
      oneClick: false,
      include: installer('installer.nsh'),
      differentialPackage: false,
      packElevateHelper: false,
    },

    mac: {
      target: 'dmg',
      icon: installer('icons/icon.icns'),
      category: 'public.app-category.education',
      // Apple's processors run nothing unsigned, so without a certificate it is signed ad hoc.
      identity: hasCertificate ? undefined : '-',
      entitlements: installer('entitlements.plist'),
      entitlementsInherit: installer('entitlements.plist'),
    },
    dmg: { writeUpdateInfo: false },
  };
}
