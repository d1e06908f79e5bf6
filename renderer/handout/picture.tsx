import { ImageOff } from 'lucide-react';
import { type CSSProperties, type ReactNode, use, useId, useMemo } from 'react';
import { useRequest, useTheme } from '../core/index.ts';
import { Dialog, Prose, showDialog } from '../core/ui/index.ts';
import { PALETTES } from '../memory/palette.ts';
import { ReaderContext } from './context.ts';
import { messages } from './messages.ts';
import { drawSvg } from './svg.ts';
import { isExternal, unescaped } from '../../electron/protocol/handout-links.ts';

function Missing(props: { description: string; reason: string }): ReactNode {
  return (
    <span className="handout-missing" role="note">
      <ImageOff />
      <span>
        {props.description}
        {props.description && <br />}
        <Prose className="soft">{props.reason}</Prose>
      </span>
    </span>
  );
}

/** Beside the code a picture is small, so a click shows it large. */
function Figure(props: { style?: CSSProperties; children: ReactNode }): ReactNode {
  const enlarge = (): void =>
    void showDialog(() => (
      <Dialog title={messages.picture} shape="wide">
        <span className="handout-picture" {...props} />
      </Dialog>
    ));
  return (
    <button className="handout-picture" title={messages.enlarge} onClick={enlarge} {...props} />
  );
}

function parse(source: string): Element | null {
  // Entities can make a small file expand without end.
  if (source.includes('<!ENTITY')) return null;
  const parsed = new DOMParser().parseFromString(source.trimStart(), 'image/svg+xml');
  return parsed.querySelector('parsererror') ? null : parsed.documentElement;
}

function Diagram(props: { name: string; source: string; description: string }): ReactNode {
  const { name, source, description } = props;
  const prefix = `diagram${useId().replace(/\W/g, '')}-`;
  const { roles } = PALETTES[useTheme(({ theme }) => theme)];
  const drawing = useMemo(() => {
    const root = parse(source);
    return root && drawSvg(root, description, prefix);
  }, [source, description, prefix]);
  if (!drawing) return <Missing description={description} reason={messages.badPicture(name)} />;
  const colours = {
    '--frame-private': roles.private,
    '--frame-shared': roles.sharedCow,
    '--frame-read-only': roles.sharedReadOnly,
    '--frame-wrong': roles.sharedWritable,
    '--frame-kernel': roles.kernel,
    '--frame-free': roles.free,
  } as CSSProperties;
  return <Figure style={colours}>{drawing}</Figure>;
}

export function Picture(props: { address: string; description: string }): ReactNode {
  const { address, description } = props;
  const { handout } = use(ReaderContext);
  const name = unescaped(address);
  const wanted = isExternal(address) ? null : { language: handout.language, name };
  const { value, failure } = useRequest('handout.picture', wanted, handout);
  if (!wanted || failure) return <Missing description={description} reason={failure ?? address} />;
  if (!value) return null;
  if (value.kind === 'svg')
    return <Diagram name={name} source={value.source} description={description} />;
  return (
    <Figure>
      <img src={value.address} alt={description} />
    </Figure>
  );
}
