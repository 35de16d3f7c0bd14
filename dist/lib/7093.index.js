export const id=7093,ids=[7093],modules={67093:((i,n,o)=>{o.d(n,{W:()=>s,o:()=>t});const t={kind:"total",amounts:[]};function s({kind:d,amounts:e}){return d==="findings"?e:[]}})};
