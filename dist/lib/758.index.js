export const id=758,ids=[758],modules={57980:((A,M,n)=>{n.d(M,{T:()=>g,w:()=>O});var d=n(76107),C=n(70615),c=n(80953),f=n(64008),_=n(3986),p=n(46885),D=n(24036);function O(l,t,s){return(0,D.E)("files",async e=>{const{tree:i,env:o}=l,r=new Map,h=s.filter(C.xK).map(v=>({ratchet:v,total:!0})),P={...(0,d.O)(t),root:i.root,env:o},m=await(0,c._)(h,{base:null,head:i,context:P,known:null,onProgress:e});for(const[v,{ratchet:y}]of h.entries()){const R=m[v];R instanceof f.Problem?r.set(y,R):typeof R?.value=="number"&&r.set(y,{values:[{value:R.value,unit:""}],selectsNothing:R.selectsNothing})}const a=s.filter(v=>v.kind==="build");if(a.length===0)return r;const[{Builds:E},{base:u,headSha:x}]=await Promise.all([n.e(6981).then(n.bind(n,46981)),(0,p.F)(l,t,{})]),T=new E(i,{...o,RATCHET_BASE:u?.sha??"",RATCHET_HEAD:x??""});for(const v of a)r.set(v,await(0,f.attempt)(async()=>({values:await T.measure(v),selectsNothing:!1})));return r})}function g({values:l,selectsNothing:t}){const s=l.map(({value:e,unit:i})=>(0,_.VZ)(e,i)).join(", ");return t?`${s} (its globs select no file; check "include" and "exclude")`:s}}),95181:((A,M,n)=>{n.d(M,{c:()=>C});var d=n(60287);function C(...c){const f=c.filter(_=>_.length>0).map(_=>_.join(`
`));process.stdout.write(`${(0,d.plainLines)(f.join(`

`))}
`)}}),24036:((A,M,n)=>{n.d(M,{E:()=>c,M:()=>C});const d=1e3;function C(){const{NO_COLOR:f,FORCE_COLOR:_,TERM:p}=process.env;return f?!1:_===void 0?process.stdout.isTTY&&p!=="dumb":!/^(?:0|false)$/.test(_)}async function c(f,_){if(!process.stderr.isTTY||process.env.TERM==="dumb")return _(()=>{});let p="Working\u2026",D="";const O=()=>{performance.now()>=d&&p!==D&&process.stderr.write(`\r\x1B[K${D=p}`)},g=setInterval(O,100).unref();try{return await _((l,t)=>{p=l<t?`${l} of ${t} ${f} (${Math.floor(100*l/t)}%)`:"Working\u2026",O()})}finally{clearInterval(g),D&&process.stderr.write("\r\x1B[K")}}}),60484:((A,M,n)=>{n.d(M,{S:()=>p});var d=n(4573),C=n.n(d),c=n(38815),f=n(74261),_=n(83583);class p{encoding;swapped;mark;newline;returnsOnly;text;document;constructor(t){const s=(0,f.P$)(t);this.swapped=s==="utf-16be",this.encoding=s.startsWith("utf-16")?"utf16le":(0,d.isUtf8)(t)?"utf8":"latin1";const e=(this.swapped?Buffer.from(t).swap16():t).toString(this.encoding);this.mark=/^(?:\ufeff|\xef\xbb\xbf)/.exec(e)?.[0]??"",this.newline=e.includes(`\r
`)?`\r
`:`
`,this.returnsOnly=e.includes("\r")&&!e.includes(`
`),this.text=(this.returnsOnly?e.replaceAll("\r",`
`):e).slice(this.mark.length),this.document=D(this.text)}get bytes(){const t=this.returnsOnly?this.text.replaceAll(`
`,"\r"):this.text,s=Buffer.from(this.mark+t,this.encoding);return this.swapped?s.swap16():s}find(t,s=this.document.contents){const e=(0,c.Vj)(s)?s.resolve(this.document):s,[i,...o]=t;if(i===void 0)return(0,c.Ll)(e)?e:void 0;if((0,c.oP)(e))return e.items.map(P=>this.find(t,P)).find(Boolean);if(!(0,c.jh)(e))return;const[r,h]=[this.pair(e,i),this.pair(e,"<<")];return r?this.find(o,r.value):h&&this.find(t,h.value)}replace(t){this.splice(...[...t].map(([s,e])=>{const[i,o]=O(s),[r=""]=/^['"]/.exec(this.text.slice(i,o))??[],[h=""]=/\s*$/.exec(this.text.slice(i,o))??[];return[i,o-h.length,r?`${r}${e}${r}`:this.inline(e)]}))}addRatchet(t,s){const e=this.pair(this.document.contents,"ratchets");if(!e)return this.addSetting("ratchets",{[t]:s});if((0,c.jh)(e.value))return this.append(e.value,{[t]:s});const[i,o]=O(e.value),{contents:r}=this.document;if((0,c.jh)(r)&&r.flow)return this.splice([i,o,` ${this.inline({[t]:s})}`]);const h=this.columnOf(e.key),P=this.pastComments(o,h);this.splice([i,o,""],this.lines(P,this.block({[t]:s}),h+this.step))}addItems(t,s){const e=this.pair(this.document.contents,t)?.value;if(!(0,c.Ll)(e))return this.addSetting(t,s);if(!(0,c.oP)(e)){const[i,o]=[O(e)[0],g(e)];return this.splice([i,o,this.inline([e.toJS(this.document),...s])])}this.append(e,s)}addSetting(t,s){const{contents:e}=this.document,i=this.pair(e,"ratchets"),o={[t]:s};if(!(0,c.jh)(e))return this.splice(this.lines(this.text.length,this.block(o),0));if(e.flow||!i)return this.append(e,o);const r=this.columnOf(i.key),h=e.items[e.items.indexOf(i)-1],P=h?this.pastComments(g(h),r):O(i.key)[0]-r;this.splice(this.lines(P,this.block(o),r))}append(t,s){const e=t.items.at(-1),[i,o]=O(t),r=this.inline(s).slice(1,-1).trim();if(e===void 0)return this.splice([i+1,i+1,r]);const h=g(e);if(t.flow){const u=this.lineEnd(h);if(u>=o)return this.splice([h,h,`, ${r}`]);const x=/^(?:\s|#.*)*,/.test(this.text.slice(h,o)),T=this.columnOf((0,c.tO)(e)?e.key:e),v=this.lines(u,x?`${r},`:r,T);return this.splice([h,h,x?"":","],v)}const P=this.columnOf((0,c.tO)(e)?e.key:t),m=this.pastComments(h,P);if(!(0,c.tO)(e)){const u=Object.values(s).map(x=>`- ${this.inline(x)}`);return this.splice(this.lines(m,u.join(`
`),P))}const a=(0,c.jh)(e.value)&&e.value.flow===!0,E=/\n\r?\n/.test(this.text.slice(i,h))||t.items.length===1&&!a;this.splice(this.lines(m,`${E?`
`:""}${a?r:this.block(s)}`,P))}get step(){const t=this.pair(this.document.contents,"ratchets"),s=(0,c.jh)(t?.value)&&!t.value.flow?t.value.items[0]:void 0;return s?this.columnOf(s.key)-this.columnOf(t?.key):2}block(t){return(0,_.p)(t,{indent:this.step,ascii:this.encoding==="latin1"})}inline(t){return(0,_.p)(t,{flow:!0,ascii:this.encoding==="latin1"})}pair(t,s){const e=i=>this.encoding==="latin1"?(0,f.D4)(Buffer.from(i.source??"","latin1")):i.source??"";return(0,c.jh)(t)?t.items.find(({key:i})=>(0,c.jn)(i)&&e(i)===s):void 0}columnOf(t){const[s]=O(t);return s-(this.text.slice(0,s).lastIndexOf(`
`)+1)}lineEnd(t){return this.text.indexOf(`
`,t-1)+1||this.text.length}pastComments(t,s){const e=this.lineEnd(t),i=new RegExp(String.raw`^(?:(?:[ \t]*\r?\n)* {${s+1},}#.*(?:\r?\n|$))*`);return e+(i.exec(this.text.slice(e))?.[0].length??0)}lines(t,s,e){const i=t>0&&this.text[t-1]!==`
`,o=s.split(`
`).map(r=>(r&&" ".repeat(e)+r)+this.newline);return[t,t,(i?this.newline:"")+o.join("")]}splice(...t){for(const[s,e,i]of t.sort((o,r)=>o[0]-r[0]).reverse())this.text=this.text.slice(0,s)+i+this.text.slice(e);this.document=D(this.text)}}function D(l){return(0,c.Tp)(l,{merge:!0,stringKeys:!0})}function O(l){const[t=0,s=0]=((0,c.Ll)(l)?l.range:void 0)??[];return[t,s]}function g(l){return(0,c.tO)(l)?g(l.value??l.key):(0,c.P3)(l)&&!l.flow?g(l.items.at(-1)):O(l)[1]}}),83583:((A,M,n)=>{n.d(M,{p:()=>C});var d=n(38815);function C(c,{flow:f=!1,indent:_=2,ascii:p=!1}={}){const D=new d.yo(f?[c]:c,{aliasDuplicateObjects:!1});(0,d.YR)(D,{Collection(l,t){t.flow=f||(0,d.oP)(t)&&JSON.stringify(t).length<=80&&!/\\n/.test(JSON.stringify(t))},Scalar(l,t){if(typeof t.value!="string")return;const s=!(p?/[^\n -~]/:/[^\n\P{Cc}]/u).test(t.value);!f&&s&&/^\S.*\n[^]*\S\n?$/.test(t.value)?t.type=d.X5.BLOCK_LITERAL:(p?/[^ -~]/:/\p{Cc}/u).test(t.value)?t.type=d.X5.QUOTE_DOUBLE:t.value.includes("\\")&&(t.type=d.X5.QUOTE_SINGLE)}});const O=D.toString({indent:_,lineWidth:0,singleQuote:!0,doubleQuotedAsJSON:!0,flowCollectionPadding:f}).trimEnd(),g=f?O.slice(1,-1).trim():O;return p?g.replace(/[^\n -~]/g,l=>`\\u${l.charCodeAt(0).toString(16).padStart(4,"0")}`):g}}),6433:((A,M,n)=>{n.d(M,{L:()=>h,P:()=>r});var d=n(57975),C=n.n(d),c=n(38815),f=n(60484),_=n(61036),p=n(70615),D=n(58353),O=n(30914),g=n(68270),l=n(90131),t=n(30351),s=n(64008),e=n(74261),i=n(21156),o=n(59938);function r(m,a,E){const u=[];return(0,g.I)({...(0,D.t)(m,a,()=>E,u),preset:null,ignored:[]},u),u}class h{tree;path;isNew;before;text;data;constructor(a,E,u,x,T){this.tree=a,this.path=E,this.isNew=u,this.before=x,this.text=new f.S(T),this.data=P(T)??{}}static async open(a,E){const u=E??(await(0,_.Z9)(a,null)).path??"ratchet.yml",x=await a.readFile(u),T=x??Buffer.from((0,o.hZ)((0,O.y9)((await a.list()).map(y=>y.path)))),v=await(0,_.DU)({path:u,bytes:T},y=>a.readFile(y));return new h(a,u,x===null,v,T)}placeOf(a){const E=(0,p.Vz)(this.before,a);return E?E.preset===null?E.at:`the preset ${E.preset}`:Object.keys(this.data.ratchets??{}).some(u=>(0,p.q)(u,a))?this.path:void 0}addRatchet(a,E){this.text.addRatchet(a,E),this.data.ratchets={...this.data.ratchets,[a]:E}}extend(a){const E=(0,l.c3)(this.data.extends);return E.some(u=>(0,d.isDeepStrictEqual)(u,a))?!1:(this.text.addItems("extends",[a]),this.data.extends=[...E,a],!0)}storeInNotes(){if((0,l.c3)(this.data.store).includes("notes"))return!1;const a=[...this.before.store,"notes"];return this.text.addItems("store",this.data.store===void 0?a:["notes"]),this.data.store=a,!0}load(){const{path:a,tree:E}=this,{bytes:u}=this.text;if(!(0,d.isDeepStrictEqual)(P(u),this.data))throw new s.Problem(`${a}: its layout allows no safe edit, so it is left as it was; make the edit by hand`);return(0,_.DU)({path:a,bytes:u},x=>E.readFile(x))}save(){(0,i.O)(this.tree.root,this.path,this.text.bytes)}}function P(m){const a=(0,c.Tp)((0,e.D4)(m).replaceAll("\r",`
`),{merge:!0,stringKeys:!0});return a.errors.length>0?null:a.toJS({maxAliasCount:t.b.yamlAliases})??{}}}),59938:((A,M,n)=>{n.d(M,{GP:()=>e,WA:()=>l,hZ:()=>s,hr:()=>p,lK:()=>i});var d=n(76760),C=n.n(d),c=n(30914),f=n(83583),_=n(74261);const p="org/ratchet-action",D=`https://raw.githubusercontent.com/${p}/v1/ratchet.schema.json`,O={react:"react",nextjs:"next",tailwind:"tailwindcss"},g=["dependencies","devDependencies","peerDependencies","optionalDependencies"];async function l(o){const r=(await o.list()).filter(({path:m})=>!/(?:^|\/)node_modules\//.test(m)),h=new Set;for await(const[,{bytes:m}]of o.read(r.filter(({path:a})=>d.posix.basename(a)==="package.json")))for(const a of t((0,_.D4)(m)))h.add(a);const P=Object.entries(O).filter(([,m])=>h.has(m));return[...(0,c.y9)(r.map(({path:m})=>m)),...P.map(([m])=>m)]}function t(o){try{const r=JSON.parse(o);return g.flatMap(h=>Object.keys(r[h]??{}))}catch{return[]}}function s(o){const r=o.length===0?"":`# Ready-made rules. To switch one off, write "NAME: false" under "ratchets".
extends: ${(0,f.p)(o)}

`;return`# yaml-language-server: $schema=${D}
# A ratchet is a number that may only get better. What is there today passes; a change that adds to it fails.

${r}ratchets:
`}function e(o){return`${s(o)}  # Your own rules go here, by hand or with "ratchet add". For example:
  #
  # legacy-fetch:
  #   text: legacyFetch(
  #   include: src
  #   message: Use apiFetch, which retries.
`}function i(o,r){return`name: Ratchet

on:
  pull_request:
    # An excuse can be a label or a line in the description, so those start a run too.
    types: [opened, synchronize, reopened, edited, labeled, unlabeled]
  merge_group:
  push:
    branches: ${(0,f.p)([o.replace(/[+!]/g,"\\$&")])}
  # Values are stored in commit statuses, which expire. A weekly run renews them.
  schedule:
    - cron: '17 5 * * 1'

permissions:
  contents: ${r?"write # for the git notes":"read"}
  statuses: write
  pull-requests: read

jobs:
  ratchets:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - uses: ${p}@v1
`}})};
