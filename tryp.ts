import { requestModels } from './test/proofs/models/request'
import { walk } from './test/proofs/walk'
const c=process.cpuUsage(); console.log(walk(requestModels(2).filter((_,i)=>i%5==0)).counts, process.cpuUsage(c).user/1000)
