# Starts the lab from a fresh checkout, as its README says.
# Builds the student packages, installs each as an administrator would, and tests what is installed.
name: Packages

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: packages-${{ github.ref }}
  cancel-in-progress: true

jobs:
  start:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, windows-2025, macos-15]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    defaults:
      run:
        shell: bash

    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 24

      - name: On Ubuntu, expect the remedy for the sandbox, and apply it
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sudo apt-get install --yes xvfb
          sudo sysctl kernel.apparmor_restrict_unprivileged_userns=1
          Xvfb :99 -screen 0 1920x1080x24 &
          export DISPLAY=:99
          echo "DISPLAY=$DISPLAY" >> "$GITHUB_ENV"
          log="$RUNNER_TEMP/first.log"
          npm start > "$log" 2>&1 &
          timeout 900 sh -c 'until grep -qs "served to your browser" "$0"; do sleep 2; done' "$log" || true
          cat "$log"
          remedy=$(grep '^  sudo chown' "$log")
          eval "$remedy"

      - name: Expect npm start to open the desktop window
        run: |
          log="$RUNNER_TEMP/start.log"
          trap 'cat "$log"' EXIT
          npm start -- --remote-debugging-port=9222 > "$log" 2>&1 &
          for _ in $(seq 450); do
            sleep 2
            pages=$(curl --silent http://127.0.0.1:9222/json || true)
            if [[ $pages == *'"title": "xv6 Lab"'*'xv6lab://lab/'* ]]; then exit 0; fi
            if grep -q 'served to your browser' "$log"; then break; fi
          done
          exit 1

      - name: Expect no tracked file to have changed
        run: git diff --exit-code

  packages:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, windows-2025, macos-15, macos-15-intel]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 90
    defaults:
      run:
        shell: bash
    env:
      XV6LAB_HOMEPAGE: ${{ github.server_url }}/${{ github.repository }}
      PACKAGES: dist/packages/student

    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 24
      # Not `npm ci`: the lock names the compiler of one system only.
      - run: npm install --no-save --no-audit --no-fund

      - name: Build the packages
        env:
          MAINTAINER: ${{ vars.XV6LAB_MAINTAINER }}
          # The signature is ad hoc, so a pull request has no certificate to misuse.
          CSC_FOR_PULL_REQUEST: 'true'
        run: npm run package -- ${MAINTAINER:+--maintainer "$MAINTAINER"}

      - name: Install the deb
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sudo apt-get install --yes xvfb "./$PACKAGES"/*.deb
          echo "XV6LAB_APP=/opt/xv6lab/xv6lab-desktop" >> "$GITHUB_ENV"
          echo "RESOURCES=/opt/xv6lab/resources" >> "$GITHUB_ENV"

      - name: Install for all users, silently
        if: runner.os == 'Windows'
        shell: pwsh
        run: |
          $installer = (Get-Item "$env:PACKAGES/*.exe").FullName
          $setup = Start-Process $installer -ArgumentList '/S', '/allusers' -Wait -PassThru
          if ($setup.ExitCode -ne 0) { throw "The installer ended with $($setup.ExitCode)." }
          $folder = "$env:ProgramFiles\xv6 Lab"
          $machinePath = [Environment]::GetEnvironmentVariable('Path', 'Machine') -split ';'
          if ("$folder\resources\bin" -notin $machinePath) { throw 'xv6lab is not on the PATH.' }
          # The runner read the PATH before the installer changed it.
          Add-Content $env:GITHUB_PATH "$folder\resources\bin"
          Add-Content $env:GITHUB_ENV "XV6LAB_APP=$folder\xv6 Lab.exe", "RESOURCES=$folder\resources"

      - name: Install from the disk image
        if: runner.os == 'macOS'
        run: |
          app='/Applications/xv6 Lab.app'
          hdiutil attach -nobrowse -readonly -mountpoint "$RUNNER_TEMP/image" "$PACKAGES"/*.dmg
          sudo ditto "$RUNNER_TEMP/image/xv6 Lab.app" "$app"
          hdiutil detach "$RUNNER_TEMP/image"
          codesign --verify --deep --strict "$app"
          sudo mkdir -p /usr/local/bin
          sudo ln -s "$app"/Contents/Resources/bin/* /usr/local/bin/
          echo "XV6LAB_APP=$app/Contents/MacOS/xv6 Lab" >> "$GITHUB_ENV"
          echo "RESOURCES=$app/Contents/Resources" >> "$GITHUB_ENV"

      - name: Try the installed command, and search for the solution
        run: node --import tsx tests/build/try-installed.ts xv6lab "$RESOURCES"

      - name: Run the end-to-end suite in the installed app
        run: |
          if [ "$RUNNER_OS" = Linux ]; then
            xvfb-run --auto-servernum --server-args='-screen 0 1920x1080x24' npx playwright test
          else
            npx playwright test
          fi

      - name: Try the AppImage
        if: runner.os == 'Linux'
        run: |
          image=$(realpath "$PACKAGES"/*.AppImage)
          (cd "$RUNNER_TEMP" && "$image" --appimage-extract > /dev/null)
          resources="$RUNNER_TEMP/squashfs-root/resources"
          node --import tsx tests/build/try-installed.ts "$resources/bin/xv6lab" "$resources"
          XV6LAB_APP=$image xvfb-run --auto-servernum --server-args='-screen 0 1920x1080x24' \
            npx playwright test machine.spec.ts

      - name: Upgrade and remove the deb, keeping an exam policy
        if: runner.os == 'Linux'
        run: |
          sudo install -D /dev/null /etc/xv6lab/policy.json
          sudo dpkg --install "$PACKAGES"/*.deb
          xv6lab --version
          sudo dpkg --purge xv6lab
          test -e /etc/xv6lab/policy.json
          test ! -e /usr/bin/xv6lab

      - name: Upgrade and remove silently, keeping an exam policy
        if: runner.os == 'Windows'
        shell: pwsh
        run: |
          $policy = New-Item -Force "$env:ProgramFiles\xv6lab\policy.json"
          $folder = "$env:ProgramFiles\xv6 Lab"
          function Count-Entries {
            $entries = [Environment]::GetEnvironmentVariable('Path', 'Machine') -split ';'
            @($entries -eq "$folder\resources\bin").Count
          }
          Start-Process (Get-Item "$env:PACKAGES/*.exe").FullName -ArgumentList '/S', '/allusers' -Wait
          if ((Count-Entries) -ne 1) { throw 'The upgrade damaged the PATH.' }
          Start-Process "$folder\Uninstall xv6 Lab.exe" -ArgumentList '/S', '/allusers' -Wait
          if ((Count-Entries) -ne 0) { throw 'The lab is still on the PATH.' }
          if (Test-Path "$folder\xv6 Lab.exe") { throw 'The lab is still installed.' }
          if (-not (Test-Path $policy)) { throw 'The policy is gone.' }

      - uses: actions/upload-artifact@v4
        with:
          name: xv6lab-${{ runner.os }}-${{ runner.arch }}
          path: ${{ env.PACKAGES }}/xv6lab-*
          if-no-files-found: error
          compression-level: 0

      - uses: actions/upload-artifact@v4
        if: failure()
        with:
          name: test-results-${{ matrix.os }}
          path: test-results
          if-no-files-found: ignore
