export const id=1213,ids=[1213],modules={60974:((v,P,u)=>{u.d(P,{CS:()=>t,Lx:()=>x,Tb:()=>s,aY:()=>T,om:()=>w});var M=u(1831);const S="&#8203;",d={"&":"&amp;","<":"&lt;",">":"&gt;"};function C(m){return(0,M.plain)(m).replace(/[&<>\\`*[\]|~$@]|(?<![^\W_])_|_(?![^\W_])/g,p=>d[p]??`&#${p.charCodeAt(0)};`)}function t(m){return C(m).replaceAll("&#64;",`&#64;${S}`).replace(/:(?=\/\/|[a-z_+-]+:)|\bwww(?=\.)|(?<!&)#(?=\d)|\bGH-(?=\d)/gi,`$&${S}`).replace(/^\s*(?:[-+#=]|\d+[.)](?=\s))/,p=>`${p.trim().slice(0,-1)}&#${p.charCodeAt(p.length-1)};`)}function T(m){const p=(0,M.plain)(m);return/^[^`<|[@\s](?:[^`<|[@]*[^`<|[@\s])?$/.test(p)?`\`${p}\``:`<code>${C(p).replace(/:(?=\/\/)|\bwww(?=\.)|(?<=\w)&#64;/gi,`$&${S}`)}</code>`}function s(m){return m.replace(/\s*\n\s*/g," ").split(/`([^`]+)`/).map((f,j)=>j%2===1?T(f):t(f)).join("")}function w(m){const p=m.split(`
`).map(M.plain).join(`
`);return/[`<[@]/.test(p)?`<pre>
${p.split(`
`).map(C).join(`
`)}
</pre>`:`\`\`\`text
${p}
\`\`\``}function x(m){const p=f=>encodeURIComponent(Buffer.from(f).toString()).replace(/[()!*'~]/g,j=>`%${j.charCodeAt(0).toString(16)}`);return m.split("/").map(p).join("/")}}),23642:((v,P,u)=>{u.d(P,{K:()=>S});const M="\u2581\u2582\u2583\u2584\u2585\u2586\u2587\u2588";function S(d,C=20){const t=Math.min(C,d.length),T=Array.from({length:t},(x,m)=>d[Math.round(m*(d.length-1)/Math.max(t-1,1))]??0),[s,w]=[Math.min(...T),Math.max(...T)];return T.map(x=>M.charAt(w===s?0:Math.round((x-s)/(w-s)*(M.length-1)))).join("")}}),1213:((v,P,u)=>{u.r(P),u.d(P,{renderSummary:()=>y});var M=u(41300),S=u(59476),d=u(1831),C=u(49416),t=u(60974),T=u(23642),s=u(94781);const w=1e6,x=[{findings:50,ratchets:1e3},{findings:10,ratchets:1e3},{findings:3,ratchets:200},{findings:3,ratchets:20},{findings:0,ratchets:5}],m=8,p=10,f=4e3,j={pass:"\u2705",fail:"\u274C",error:"\u{1F6D1}",warning:"\u26A0\uFE0F",excused:"\u2611\uFE0F",skipped:"\u23ED\uFE0F"};function y(n,{repositoryUrl:l,maxBytes:r=w}={}){const i=n.head.linesAt??n.head.sha,a=l!==void 0&&i!==null?`${l}/blob/${i}`:null;for(const o of x){const c=`${W(n,o,a).filter(Boolean).join(`

`)}
`;if(Buffer.byteLength(c)<=r)return c}return`## ${j[n.outcome]} ${(0,s.Pl)(n)}

The details do not fit here; the log has them.
`}function W(n,l,r){const i=(0,s.td)(n.ratchets).filter(({outcome:e})=>e!=="skipped"),a=i.slice(0,l.ratchets),o=a.filter(e=>!(0,s.t1)(e)&&!e.delta),c=new Set(o.length>m?o:[]),g=e=>(0,d.firstFew)(e.map(t.aY),l.ratchets),_=(0,s.PP)(n),O=[...(0,s.Ti)(n).map(([e,$])=>`This change ${e} ${g($)}.`),..._.length>0?[`Skipped in this run: ${g(_)}.`]:[],...a.filter(e=>!(0,s.t1)(e)).flatMap(({name:e,remarks:$})=>$.map(E=>`${(0,t.aY)(e)}: ${(0,t.CS)(E)}`)),...n.remarks.map(t.CS),...(0,s.SB)(n).map(e=>`Help: [${S.p[e]}](${(0,S.x)(e)})`)];return[`## ${j[n.outcome]} ${(0,s.Pl)(n)}`,...n.errors.map(e=>(0,t.om)((0,d.clip)(e,10*f))),R(a.filter(e=>!c.has(e)),n),i.length>a.length?`${i.length-a.length} more ratchets are left out here; the log has them.`:"",...a.filter(s.t1).flatMap(e=>k(e,n,l,r)),...a.flatMap(e=>{const $=(0,s.t1)(e)?"":D(e,l);return $&&`<details><summary>What moved in ${(0,t.CS)(e.name)}</summary>

${$}

</details>`}),c.size>0?`<details><summary>${c.size} unchanged</summary>

${R([...c],n)}

</details>`:"",...n.warnings.map(e=>A(e,"\u26A0\uFE0F ")),O.length>0&&a.some(s.t1)?"---":"",O.map(e=>`- ${e}`).join(`
`)]}function R(n,l){if(n.length===0)return"";const r=n.some(({trend:o})=>o.length>1),i=(o,c)=>`| ${[...o,...r?[c]:[]].join(" | ")} |`,a=l.base?`Base (${(0,t.CS)((0,d.clip)((0,s.Fl)(l),40))})`:"Base";return[i(["Ratchet",a,"Head","Change","Result"],"Trend"),i([":--","--:","--:","--:",":--"],":--"),...n.map(o=>{const{name:c,outcome:g,trend:_}=o,{base:O,value:e,change:$}=(0,s.u5)(o),E=$??"\u2013",h=o.shown.length>0&&(o.fixed.length>0||o.delta===0)?` (${(0,s.F_)(o)})`:"",L=g==="pass"&&(0,s.l7)(o)?"improved":g,B=[(0,t.aY)(c),O??"\u2013",o.ofChange?(0,s._o)(o,l):e??"\u2013",(g==="fail"?`**${E}**`:E)+h];return i([...B,`${j[g]} ${L}`],_.length>1?(0,T.K)(_):"")})].join(`
`)}function A(n,l=""){const[r="",...i]=(0,d.clip)(n,f).split(`
`);return r&&`${l}${(0,t.CS)(r)}${i.length>0?`

${(0,t.om)(i.join(`
`))}`:""}`}function Y(n){const{error:l,parts:r,changedLines:i,reasons:a}=n;return l===null&&(r??i)?a.map(({text:o})=>A(o)).join(`  
`):A((0,s.MT)(n))}function k(n,l,r,i){const{outcome:a,excuse:o,message:c,suggest:g}=n,_=(0,s.fv)(n),O=(0,s.Bj)(n),e=n.error===null&&(n.reasons.length>0||_.length>0),$=(0,s.QV)(n,l),E=(h,L,B=i)=>[...h.slice(0,r.findings).map(b=>`- ${K(b,B)}${L(b)}`),...h.length>r.findings?[`- and ${h.length-r.findings} more, left out here; the log has them all`]:[]].join(`
`);return[`### ${j[a==="pass"?"warning":a]} ${(0,t.aY)(n.name)}`,Y(n),o?`**Excused** by ${(0,t.CS)(o.source)}: ${(0,t.CS)((0,d.clip)(o.reason,f))}`:"",O&&`**${O}:**`,E(_,I),D(n,r),_.length>0&&n.likely?(0,t.CS)((0,s.Tr)(n)):"",e&&c?`**Why:** ${(0,t.Tb)((0,d.clip)(c,f))}`:"",e&&g?`**Instead:** ${(0,t.Tb)((0,d.clip)(g,f))}`:"",(0,s.ey)(n).length>0?`${n.goal==="increase"?"Lost in":"Fixed by"} this change, with their lines at the base:`:"",E((0,s.ey)(n),I,null),n.allowances.length>0?"Allowances that this change adds:":"",E(n.allowances,({allowed:h=""})=>`: ${(0,t.CS)((0,d.clip)(h,300))}`),...n.remarks.map(t.CS),...n.warnings.map(h=>A(h,a==="pass"?"":"\u26A0\uFE0F ")),...a==="fail"?[$.text,$.line===null?"":(0,t.om)($.line)]:[]]}function D(n,l){const r=(0,C.NX)(n,Math.min(p,l.findings));if(!r?.rows[0])return"";const{title:i,headings:a,rows:o,culprits:c,more:g,hint:_}=r;return[[[i,...a.slice(1)],a.map((e,$)=>$===0?":--":"--:"),...o.map(([e="",...$],E)=>[(0,t.aY)((0,d.clip)(e,200)),...$].map(h=>E<c?`**${h}**`:h))].map(e=>`| ${e.join(" | ")} |`).join(`
`),g>0&&`${(0,d.plural)(g,"more file")} moved.`,(0,t.CS)(_)].filter(Boolean).join(`

`)}function I(n){const{text:l,path:r,rule:i,endLine:a}=n,o=(0,C.Lu)(n),c=o&&a===void 0?` **${o}**${l===r?"":":"}`:"";return(0,M.Ob)(n)?`${c} ${(0,t.CS)((0,d.clip)((0,C.Jk)(n),300))}${i?` ${(0,t.aY)((0,d.clip)(i,100))}`:""}`:l===r?c:`${c} ${(0,t.aY)((0,d.clip)(l,200))}`}function K(n,l){const{path:r,line:i,endLine:a=i,foreign:o}=n;if(l===null||r===null||o)return(0,t.aY)((0,s.ik)(n));const c=/\.(?:md|mdx|rst|csv|ipynb|svg)$/i.test(r)?"?plain=1":"";return`[${(0,t.CS)((0,s.ik)(n))}](${l}/${(0,t.Lx)(r)}${i===null?"":`${c}#L${i}${a===i?"":`-L${a}`}`})`}})};
