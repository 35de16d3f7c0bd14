export const id=1213,ids=[1213],modules={60974:((v,w,m)=>{m.d(w,{CS:()=>T,Lx:()=>P,Tb:()=>j,aY:()=>s,om:()=>O});var C=m(1831);const p="&#8203;",E={"&":"&amp;","<":"&lt;",">":"&gt;"};function t($){return(0,C.plain)($).replace(/[&<>\\`*[\]|~$@]|(?<![^\W_])_|_(?![^\W_])/g,c=>E[c]??`&#${c.charCodeAt(0)};`)}function T($){return t($).replaceAll("&#64;",`&#64;${p}`).replace(/:(?=\/\/|[a-z_+-]+:)|\bwww(?=\.)|(?<!&)#(?=\d)|\bGH-(?=\d)/gi,`$&${p}`).replace(/^\s*(?:[-+#=]|\d+[.)](?=\s))/,c=>`${c.trim().slice(0,-1)}&#${c.charCodeAt(c.length-1)};`)}function s($){const c=(0,C.plain)($);return/^[^`<|[@\s](?:[^`<|[@]*[^`<|[@\s])?$/.test(c)?`\`${c}\``:`<code>${t(c).replace(/:(?=\/\/)|\bwww(?=\.)|(?<=\w)&#64;/gi,`$&${p}`)}</code>`}function j($){return $.replace(/\s*\n\s*/g," ").split(/`([^`]+)`/).map((_,x)=>x%2===1?s(_):T(_)).join("")}function O($){const c=$.split(`
`).map(C.plain).join(`
`);return/[`<[@]/.test(c)?`<pre>
${c.split(`
`).map(t).join(`
`)}
</pre>`:`\`\`\`text
${c}
\`\`\``}function P($){const c=_=>encodeURIComponent(Buffer.from(_).toString()).replace(/[()!*'~]/g,x=>`%${x.charCodeAt(0).toString(16)}`);return $.split("/").map(c).join("/")}}),23642:((v,w,m)=>{m.d(w,{K:()=>p});const C="\u2581\u2582\u2583\u2584\u2585\u2586\u2587\u2588";function p(E,t=20){const T=Math.min(t,E.length),s=Array.from({length:T},(P,$)=>E[Math.round($*(E.length-1)/Math.max(T-1,1))]??0),[j,O]=[Math.min(...s),Math.max(...s)];return s.map(P=>C.charAt(O===j?0:Math.round((P-j)/(O-j)*(C.length-1)))).join("")}}),1213:((v,w,m)=>{m.r(w),m.d(w,{renderSummary:()=>x});var C=m(59476),p=m(1831),E=m(49416),t=m(60974),T=m(23642),s=m(94781);const j=1e6,O=[{findings:50,ratchets:1e3},{findings:10,ratchets:1e3},{findings:3,ratchets:200},{findings:3,ratchets:20},{findings:0,ratchets:5}],P=8,$=10,c=4e3,_={pass:"\u2705",fail:"\u274C",error:"\u{1F6D1}",warning:"\u26A0\uFE0F",excused:"\u2611\uFE0F",skipped:"\u23ED\uFE0F"};function x(n,{repositoryUrl:a,maxBytes:r=j}={}){const i=n.head.linesAt??n.head.sha,l=a!==void 0&&i!==null?`${a}/blob/${i}`:null;for(const o of O){const d=`${W(n,o,l).filter(Boolean).join(`

`)}
`;if(Buffer.byteLength(d)<=r)return d}return`## ${_[n.outcome]} ${(0,s.Pl)(n)}

The details do not fit here; the log has them.
`}function W(n,a,r){const i=(0,s.td)(n.ratchets).filter(({outcome:e})=>e!=="skipped"),l=i.slice(0,a.ratchets),o=l.filter(e=>!(0,s.t1)(e)&&!e.delta),d=new Set(o.length>P?o:[]),h=e=>(0,p.firstFew)(e.map(t.aY),a.ratchets),g=(0,s.PP)(n),M=[...(0,s.Ti)(n).map(([e,u])=>`This change ${e} ${h(u)}.`),...g.length>0?[`Skipped in this run: ${h(g)}.`]:[],...l.filter(e=>!(0,s.t1)(e)).flatMap(({name:e,remarks:u})=>u.map(S=>`${(0,t.aY)(e)}: ${(0,t.CS)(S)}`)),...n.remarks.map(t.CS),...(0,s.SB)(n).map(e=>`Help: [${C.p[e]}](${(0,C.x)(e)})`)];return[`## ${_[n.outcome]} ${(0,s.Pl)(n)}`,...n.errors.map(e=>(0,t.om)((0,p.clip)(e,10*c))),I(l.filter(e=>!d.has(e)),n),i.length>l.length?`${i.length-l.length} more ratchets are left out here; the log has them.`:"",...l.filter(s.t1).flatMap(e=>Y(e,n,a,r)),...l.flatMap(e=>{const u=(0,s.t1)(e)?"":R(e,a);return u&&`<details><summary>What moved in ${(0,t.CS)(e.name)}</summary>

${u}

</details>`}),d.size>0?`<details><summary>${d.size} unchanged</summary>

${I([...d],n)}

</details>`:"",...n.warnings.map(e=>A(e,"\u26A0\uFE0F ")),M.length>0&&l.some(s.t1)?"---":"",M.map(e=>`- ${e}`).join(`
`)]}function I(n,a){if(n.length===0)return"";const r=n.some(({trend:o})=>o.length>1),i=(o,d)=>`| ${[...o,...r?[d]:[]].join(" | ")} |`,l=a.base?`Base (${(0,t.CS)((0,p.clip)((0,s.Fl)(a),40))})`:"Base";return[i(["Ratchet",l,"Head","Change","Result"],"Trend"),i([":--","--:","--:","--:",":--"],":--"),...n.map(o=>{const{name:d,outcome:h,trend:g}=o,{base:M,value:e,change:u}=(0,s.u5)(o),S=u??"\u2013",f=o.shown.length>0&&o.fixed.length>0?` (${(0,s.F_)(o)})`:"",B=h==="pass"&&(0,s.l7)(o)?"improved":h,L=[(0,t.aY)(d),M??"\u2013",o.ofChange?(0,s._o)(o,a):e??"\u2013",(h==="fail"?`**${S}**`:S)+f];return i([...L,`${_[h]} ${B}`],g.length>1?(0,T.K)(g):"")})].join(`
`)}function A(n,a=""){const[r="",...i]=(0,p.clip)(n,c).split(`
`);return r&&`${a}${(0,t.CS)(r)}${i.length>0?`

${(0,t.om)(i.join(`
`))}`:""}`}function y(n){const{error:a,parts:r,changedLines:i,reasons:l}=n;return a===null&&(r??i)?l.map(({text:o})=>A(o)).join(`  
`):A((0,s.MT)(n))}function Y(n,a,r,i){const{outcome:l,excuse:o,message:d,suggest:h}=n,g=(0,s.fv)(n),M=(0,s.Bj)(n),e=n.error===null&&(n.reasons.length>0||g.length>0),u=(0,s.QV)(n,a),S=(f,B,L=i)=>[...f.slice(0,r.findings).map(D=>`- ${k(D,L)}${B(D)}`),...f.length>r.findings?[`- and ${f.length-r.findings} more, left out here; the log has them all`]:[]].join(`
`);return[`### ${_[l==="pass"?"warning":l]} ${(0,t.aY)(n.name)}`,y(n),o?`**Excused** by ${(0,t.CS)(o.source)}: ${(0,t.CS)((0,p.clip)(o.reason,c))}`:"",M&&`**${M}:**`,S(g,b),R(n,r),g.length>0&&n.likely?(0,t.CS)((0,s.Tr)(n)):"",e&&d?`**Why:** ${(0,t.Tb)((0,p.clip)(d,c))}`:"",e&&h?`**Instead:** ${(0,t.Tb)((0,p.clip)(h,c))}`:"",(0,s.IN)(n).length>0?"Fixed by this change, with their lines at the base:":"",S((0,s.IN)(n),b,null),n.allowances.length>0?"Allowances that this change adds:":"",S(n.allowances,({allowed:f=""})=>`: ${(0,t.CS)((0,p.clip)(f,300))}`),...n.remarks.map(t.CS),...n.warnings.map(f=>A(f,l==="pass"?"":"\u26A0\uFE0F ")),...l==="fail"?[u.text,u.line===null?"":(0,t.om)(u.line)]:[]]}function R(n,a){const r=(0,E.NX)(n,Math.min($,a.findings));if(!r?.rows[0])return"";const{title:i,headings:l,rows:o,culprits:d,more:h,hint:g}=r;return[[[i,...l.slice(1)],l.map((e,u)=>u===0?":--":"--:"),...o.map(([e="",...u],S)=>[(0,t.aY)((0,p.clip)(e,200)),...u].map(f=>S<d?`**${f}**`:f))].map(e=>`| ${e.join(" | ")} |`).join(`
`),h>0&&`${(0,p.plural)(h,"more file")} moved.`,(0,t.CS)(g)].filter(Boolean).join(`

`)}function b(n){const{text:a,path:r,rule:i,endLine:l}=n,o=(0,E.Lu)(n),d=o&&l===void 0?` **${o}**${a===r?"":":"}`:"";return i===void 0?a===r?d:`${d} ${(0,t.aY)((0,p.clip)(a,200))}`:`${d} ${(0,t.CS)((0,p.clip)(a,300))}${i===null?"":` ${(0,t.aY)((0,p.clip)(i,100))}`}`}function k(n,a){const{path:r,line:i,endLine:l=i,foreign:o}=n;if(a===null||r===null||o)return(0,t.aY)((0,s.ik)(n));const d=/\.(?:md|mdx|rst|csv|ipynb|svg)$/i.test(r)?"?plain=1":"";return`[${(0,t.CS)((0,s.ik)(n))}](${a}/${(0,t.Lx)(r)}${i===null?"":`${d}#L${i}${l===i?"":`-L${l}`}`})`}})};
