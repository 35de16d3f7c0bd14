# React Native and Expo: work that the native side does better than JavaScript.
exclude: [
    node_modules,
    vendor,
    third_party,
    dist,
    __generated__,
    '*.{min,gen,generated}.*',
    '*.{test,spec,stories}.*',
    '*.d.ts',
    # A browser has none of the native parts.
    '*.web.*',
    test,
    tests,
    __tests__,
    __mocks__,
    /examples,
    '{apps,packages}/*/examples',
    e2e,
  ]

# What a team may well choose, or has to go on with once it has chosen, is a warning.
ratchets:
  react-native/touchable:
    pattern: '(?<!\w)<Touchable(?:Opacity|Highlight|WithoutFeedback|NativeFeedback)\b'
    include: &code '*.{tsx,jsx,ts,js}'
    skip: [comments, strings]
    unless-contains: (?generated|minified)
    severity: warning
    message: The `Touchable` components are the older way to take a press, and know nothing of hovering.
    suggest: Use `Pressable`.
    examples:
      match:
        - { path: a.tsx, code: '<TouchableOpacity onPress={save} />' }
        - { path: a.js, code: '<TouchableWithoutFeedback><Row /></TouchableWithoutFeedback>' }
      no-match:
        - { path: a.tsx, code: '<Pressable onPress={save} />' }
        - { path: a.tsx, code: '<TouchableRipple onPress={save} />' }
        - const button = useRef<TouchableOpacity>(null)

  react-native/legacy-shadow:
    # One finding for a style, however many of the properties it has.
    ast:
      kind: object
      has:
        kind: pair
        any:
          - has: { field: key, regex: '^shadow(?:Offset|Opacity|Radius)$' }
            not: { has: { field: value, regex: '^0$' } }
          - all:
              - has: { field: key, regex: '^elevation$' }
              - has: { field: value, kind: number, regex: '^[1-9]' }
    # A map has elevations too.
    if-contains: '["'']react-native["'']|StyleSheet|\bstyle=|shadowOffset'
    include: *code
    unless-contains: (?generated|minified)
    severity: warning
    message: '`shadowOffset` and its kin draw only on iOS and `elevation` only on Android, so the two differ.'
    suggest: Use `boxShadow`, which the New Architecture draws on both.
    examples:
      match:
        - 'StyleSheet.create({ card: { shadowOpacity: 0.2, shadowRadius: 4 } })'
        - 'StyleSheet.create({ card: { elevation: 4 } })'
      no-match:
        - "StyleSheet.create({ card: { boxShadow: '0 2px 4px #0003' } })"
        - 'StyleSheet.create({ flat: { elevation: 0, shadowOpacity: 0 } })'
        - 'StyleSheet.create({ title: { textShadowRadius: 2 } })'
        - 'const peak = { elevation: 4808 }'

  react-native/core-image:
    pattern: '\bImage\b(?<=\bimport\s+(?:\w+\s*,\s*)?\{(?:[^{}]{0,1000},)?\s*Image)(?=[^{}]{0,1000}\}\s*from\s*["'']react-native["''])'
    # `Image.getSize` and `Image.resolveAssetSource` draw nothing.
    if-contains: '<Image\s'
    include: *code
    skip: [comments, strings]
    # Beside Expo's, it is there for something else.
    unless-contains: 'from\s*["'']expo-image["'']'
    convention:
      shows-in: '<Image\s'
      sampled: files with images
      pattern: 'from\s*["'']expo-image["'']'
      sign: use expo-image
      share: 0.7
    message: The app's other images are Expo's, and this one shares neither their cache nor their placeholders.
    suggest: Import `Image` from `expo-image`.
    examples:
      match:
        { path: a.tsx, code: "import { Image, View } from 'react-native'\nconst a = <Image source={logo} />" }
      no-match:
        - { path: a.tsx, code: "import { Image } from 'expo-image'\nconst a = <Image source={logo} />" }
        - { path: a.tsx, code: "import { Image } from 'react-native'\nImage.getSize(uri, done)" }
        - {
            path: a.tsx,
            code: "import { Image as Core } from 'svg'\nimport { View } from 'react-native'\nconst a = <Image href={uri} />",
          }

  react-native/custom-header:
    ast:
      any:
        - kind: pair
          all:
            - has: { field: key, regex: '^header$' }
            - not: { has: { field: value, regex: '^(?:\(\)\s*=>\s*)?(?:null|undefined)$' } }
        - { kind: method_definition, has: { field: name, regex: '^header$' } }
      inside:
        kind: object
        inside:
          stopBy: { any: [{ kind: object }, { kind: jsx_attribute }] }
          any:
            - kind: jsx_attribute
              regex: '^(?:screenOptions|options)='
              inside: { has: { field: name, regex: '(?:Screen|Navigator|Group|Stack|Tabs|Drawer)$' } }
            - { kind: pair, has: { field: key, regex: '^screenOptions$' } }
            - { kind: call_expression, has: { field: function, regex: '\bnavigation\??\.setOptions$' } }
    if-contains: '\bheader\s*[:(]'
    include: *code
    unless-contains: (?generated|minified)
    severity: warning
    message: A header drawn in JavaScript loses the platform's large title, search bar and transitions.
    suggest: Keep the native header, and set `headerTitle`, `headerLeft` or `headerRight`.
    examples:
      match:
        - { path: a.tsx, code: '<Stack.Screen options={{ header: () => <Bar /> }} />' }
        - { path: a.tsx, code: '<Stack screenOptions={({ route }) => ({ header: Bar })} />' }
        - 'navigation.setOptions({ header: renderBar })'
      no-match:
        - { path: a.tsx, code: '<Stack.Screen options={{ headerRight: () => <Save /> }} />' }
        - { path: a.tsx, code: '<Stack.Screen options={{ header: () => null }} />' }
        - { path: a.tsx, code: '<Table options={{ header: true }} />' }
        - 'StyleSheet.create({ header: { flex: 1 } })'

  react-native/runtime-font:
    # Sounds and assets have a `loadAsync` too.
    pattern: '\buseFonts\(|\bFont\.loadAsync\(|(?<![.\w])loadAsync\('
    if-contains: 'expo-font|@expo-google-fonts/'
    include: *code
    skip: [comments, strings]
    unless-contains: (?generated|minified)
    severity: warning
    message: The first screen waits for the font, or shows without it.
    suggest: Build the font into the app with the config plugin of `expo-font`.
    examples:
      match:
        - "import { useFonts } from 'expo-font'\nconst [ready] = useFonts({ Inter })"
        - "import * as Font from 'expo-font'\nawait Font.loadAsync({ Inter })"
        - "import { loadAsync } from 'expo-font'\nawait loadAsync({ Inter })"
      no-match: "import { isLoaded } from 'expo-font'\nawait sound.loadAsync(chime)"

  react-native/intl-in-render:
    ast:
      rule:
        any: [{ kind: new_expression }, { kind: call_expression }]
        has:
          {
            kind: member_expression,
            regex: '^Intl\.(?:\w+Format|Collator|PluralRules|DisplayNames|Segmenter)$',
          }
        inside: { stopBy: { matches: deferred }, matches: component }
        # This asks for the device's time zone or locale, and formats nothing.
        not: { inside: { kind: member_expression, has: { field: property, regex: '^resolvedOptions$' } } }
      utils:
        function:
          any: [{ kind: function_declaration }, { kind: function_expression }, { kind: arrow_function }]
        # What `map` is given runs during the render, once for each row.
        deferred:
          any: [{ matches: function }, { kind: method_definition }]
          not:
            { inside: { kind: arguments, inside: { has: { field: function, regex: '\.(?:map|flatMap)$' } } } }
        named: { has: { field: name, regex: '^[A-Z]' } }
        component:
          matches: function
          has: { stopBy: end, any: [{ kind: jsx_element }, { kind: jsx_self_closing_element }] }
          any:
            - matches: named
            - inside: { kind: variable_declarator, matches: named }
            - { inside: { kind: export_statement }, not: { kind: function_declaration } }
            - inside:
                {
                  kind: arguments,
                  inside: { has: { field: function, regex: '\b(?:memo|forwardRef|observer)$' } },
                }
    if-contains: '\bIntl\.'
    include: '*.{tsx,jsx,js}'
    unless-contains: (?generated|minified)
    message: A formatter is slow to build, and this one is built again on every render.
    suggest: Move it out of the component, or into `useMemo`.
    examples:
      match:
        - function Price() { return <Text>{new Intl.NumberFormat('en').format(sum)}</Text> }
        - const Days = memo(() => days.map((day) => <Text>{Intl.DateTimeFormat().format(day)}</Text>))
      no-match:
        - const money = new Intl.NumberFormat('en'); const Price = () => <Text>{money.format(sum)}</Text>
        - function Price() { const money = useMemo(() => new Intl.NumberFormat(tag), [tag]); return <Text /> }
        - function Zone() { return <Text>{Intl.DateTimeFormat().resolvedOptions().timeZone}</Text> }

  react-native/js-stack:
    pattern: '\bcreateStackNavigator\s*[(<]'
    include: *code
    skip: [comments, strings]
    unless-contains: (?generated|minified)
    severity: warning
    message: This stack imitates the platform's transitions and gestures in JavaScript.
    suggest: Use `createNativeStackNavigator` from `@react-navigation/native-stack`.
    examples:
      match: const Stack = createStackNavigator<Routes>()
      no-match: const Stack = createNativeStackNavigator<Routes>()

  react-native/js-tabs:
    pattern: '\bcreateBottomTabNavigator\s*[(<]|\bTabs\b(?<=\bimport\s+\{(?:[^{}]{0,500},)?\s*Tabs)(?=[^{}]{0,500}\}\s*from\s*["'']expo-router["''])'
    include: *code
    skip: [comments, strings]
    unless-contains: (?generated|minified)
    severity: warning
    message: This tab bar is drawn in JavaScript, so it does not follow the platform's look.
    suggest: Use `createNativeBottomTabNavigator`, or the native tabs of Expo Router.
    examples:
      match:
        - const Tab = createBottomTabNavigator()
        - import { Link, Tabs } from 'expo-router'
      no-match:
        - const Tab = createNativeBottomTabNavigator()
        - import type { BottomTabBarProps } from '@react-navigation/bottom-tabs'
        - import { Tabs } from './tabs'

  react-native/js-bottom-sheet:
    # The sheet itself, and not each file that fills one.
    pattern: '(?<!\w)<(?:BottomSheet|BottomSheetModal|RBSheet|ActionSheet|Modalize)[\s>]'
    if-contains: '["''](?:@gorhom/bottom-sheet|reanimated-bottom-sheet|react-native-(?:raw-bottom-sheet|actions-sheet|modalize))["'']'
    include: *code
    skip: [comments, strings]
    unless-contains: (?generated|minified)
    severity: warning
    message: A sheet made in JavaScript has to imitate the platform's gestures, focus and keyboard handling.
    suggest: "Show a screen with `presentation: 'formSheet'`."
    examples:
      match:
        {
          path: a.tsx,
          code: "import BottomSheet from '@gorhom/bottom-sheet'\nconst a = <BottomSheet index={0} />",
        }
      no-match:
        - "import BottomSheet from '@gorhom/bottom-sheet'\nconst sheet = useRef<BottomSheet>(null)"
        - {
            path: a.tsx,
            code: "import { BottomSheetView } from '@gorhom/bottom-sheet'\nconst a = <BottomSheetView />",
          }
        - {
            path: a.tsx,
            code: "import { BottomSheet } from '@expo/ui/swift-ui'\nconst a = <BottomSheet isOpened />",
          }
